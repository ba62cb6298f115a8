package library

import (
	"strconv"
	"strings"
)

// CutQuoted takes a string in double, single or typographic quotes from the start of line.
// Between double quotes, Go's escapes apply if they are all valid.
func CutQuoted(line string) (text, rest string, ok bool) {
	if strings.HasPrefix(line, `"`) {
		if quoted, err := strconv.QuotedPrefix(line); err == nil {
			text, err = strconv.Unquote(quoted)
			return text, line[len(quoted):], err == nil
		}
	}
	for _, quotes := range [...][2]string{{`"`, `"`}, {"'", "'"}, {"“", "”"}, {"„", "“"}} {
		if inside, found := strings.CutPrefix(line, quotes[0]); found {
			return strings.Cut(inside, quotes[1])
		}
	}
	return "", line, false
}

// Package safetext keeps text from a user's file from acting on whatever shows it.
package safetext

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Line returns s as one line of valid UTF-8 that is also valid in XML. Control characters,
// changes of writing direction and stray bytes are spelled out, as in \x1b.
func Line(s string) string {
	if !strings.ContainsFunc(s, func(r rune) bool { return r < ' ' || r > '~' }) {
		return s
	}
	var line strings.Builder
	for len(s) > 0 {
		r, size := utf8.DecodeRuneInString(s)
		switch {
		case size == 1 && (r == utf8.RuneError || acts(r)):
			fmt.Fprintf(&line, `\x%02x`, s[0])
		case acts(r):
			fmt.Fprintf(&line, `\u%04x`, r)
		default:
			line.WriteString(s[:size])
		}
		s = s[size:]
	}
	return line.String()
}

func acts(r rune) bool {
	return unicode.In(r, unicode.Cc, unicode.Bidi_Control, unicode.Zl, unicode.Zp) || r == 0xfffe || r == 0xffff
}

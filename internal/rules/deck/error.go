package deck

import (
	"errors"
	"fmt"
	"strings"

	"github.com/xrash/smetrics"

	"github.com/rectcheck/rectcheck/internal/base/input"
)

// ErrInvalid is the Kind of the *input.Error that reports a mistake in a deck or a file of waivers.
var ErrInvalid = errors.New("invalid deck")

// mistake makes an error whose path inFile fills in. The line is 0 if it has no one place.
func mistake(line int, format string, args ...any) error {
	return input.Errorf(ErrInvalid, format, args...).AtLine(line)
}

func inFile(path string, err error) error {
	placed := input.From(err)
	placed.Path = path
	return placed
}

// unknown says that word is none of the known ones, and which it may have been meant as.
func unknown(what, word string, known []string) string {
	const mostListed = 16
	hint := suggestion(word, known)
	if hint == "" && len(known) > 0 && len(known) <= mostListed {
		hint = fmt.Sprintf("; expected one of %q", known)
	}
	return fmt.Sprintf("unknown %s %.80q%s", what, word, hint)
}

// suggestion gives "; did you mean ...?" for the known word nearest to word, or "" if none is near.
func suggestion(word string, known []string) string {
	const longest = 80
	if len(word) > longest {
		return ""
	}
	word = strings.ToLower(word)
	best, bestScore := "", 0.0
	for _, candidate := range known {
		if score := likeness(word, strings.ToLower(candidate)); score > bestScore {
			best, bestScore = candidate, score
		}
	}
	if best == "" {
		return ""
	}
	return fmt.Sprintf("; did you mean %q?", best)
}

// likeness is 0 for unrelated words. Fewer edits rank higher, then a longer common start.
func likeness(a, b string) float64 {
	edits := smetrics.WagnerFischer(a, b, 1, 1, 1)
	similarity := smetrics.JaroWinkler(a, b, 0.7, 4)
	if similarity < 0.8 && edits > min(2, (len(a)+1)/2) {
		return 0
	}
	return 1 / (float64(edits) + 2 - similarity)
}

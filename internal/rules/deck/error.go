package deck

import (
	"errors"
	"fmt"

	"github.com/rectcheck/rectcheck/internal/base/input"
	"github.com/rectcheck/rectcheck/internal/base/spelling"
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
	hint := Suggestion(word, known)
	if hint == "" && len(known) > 0 && len(known) <= mostListed {
		hint = fmt.Sprintf("; expected one of %q", known)
	}
	return fmt.Sprintf("unknown %s %.80q%s", what, word, hint)
}

// Suggestion gives "; did you mean ...?" for the known word nearest to word, or "" if none is near.
func Suggestion(word string, known []string) string {
	best := spelling.Nearest(word, known)
	if best == "" {
		return ""
	}
	return fmt.Sprintf("; did you mean %q?", best)
}

// Package fault holds the causes of failure that package drc exports, and words their messages.
package fault

import (
	"errors"
	"fmt"
	"strings"
)

// The causes of failure that errors.Is tells apart.
var (
	// ErrOption means that an option has a bad value, or does not suit the file or another option.
	ErrOption = errors.New("invalid option")
	// ErrTop means that the cell to check is missing or ambiguous.
	ErrTop = errors.New("no single top cell")
	// ErrLayer means that the file lacks the layers to look at.
	ErrLayer = errors.New("no such layer")
	// ErrMismatch means that two files cannot be compared.
	ErrMismatch = errors.New("the files do not match")
	// ErrBaseline means that a baseline is damaged, of a newer version, or of another command.
	ErrBaseline = errors.New("unusable baseline")
	// ErrPart means that the parts of a sharded run are damaged, incomplete or of different runs.
	ErrPart = errors.New("unusable part")
)

// Errorf formats an error that errors.Is matches with cause, without repeating the cause's text.
func Errorf(cause error, format string, args ...any) error {
	return &causedError{fmt.Errorf(format, args...), cause}
}

type causedError struct{ detail, cause error }

func (e *causedError) Error() string   { return e.detail.Error() }
func (e *causedError) Unwrap() []error { return []error{e.cause, e.detail} }

// List joins names for a message, and cuts a long list short.
func List(names []string) string {
	const most = 50
	if len(names) > most {
		return fmt.Sprintf("%s and %d more", strings.Join(names[:most], ", "), len(names)-most)
	}
	return strings.Join(names, ", ")
}

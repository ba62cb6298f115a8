// Package input holds what all file readers share: their error type and their limits.
// Package formats exports both types, so their fields and methods are public.
package input

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
)

// The kinds of Error, for errors.Is.
var (
	ErrMalformed     = errors.New("malformed file")
	ErrUnsupported   = errors.New("unsupported format")
	ErrLimit         = errors.New("limit exceeded")
	ErrUndefinedCell = errors.New("undefined cell")
)

// Error says why a file could not be read, and where in it.
type Error struct {
	Path  string
	Line  int    // in a text file, from 1; otherwise 0
	Place string // such as "byte 1024" or "feature 3"; may be empty
	Cause string
	Kind  error // one of the Err values, or the error of the system call that failed
}

// Error gives "path:line: place: cause", without the parts that are unknown.
func (e *Error) Error() string {
	var parts []string
	switch {
	case e.Path != "" && e.Line > 0:
		parts = append(parts, e.Path+":"+strconv.Itoa(e.Line))
	case e.Path != "":
		parts = append(parts, e.Path)
	case e.Line > 0:
		parts = append(parts, "line "+strconv.Itoa(e.Line))
	}
	if e.Place != "" {
		parts = append(parts, e.Place)
	}
	return strings.Join(append(parts, e.Cause), ": ")
}

// Unwrap returns the error's Kind.
func (e *Error) Unwrap() error { return e.Kind }

// AtLine sets the line and returns e.
func (e *Error) AtLine(line int) *Error {
	e.Line = line
	return e
}

// At sets the place and returns e.
func (e *Error) At(format string, args ...any) *Error {
	e.Place = fmt.Sprintf(format, args...)
	return e
}

// Errorf returns an error of the given kind, as yet without a path or a place.
func Errorf(kind error, format string, args ...any) *Error {
	return &Error{Kind: kind, Cause: fmt.Sprintf(format, args...)}
}

// Malformed returns an error of the kind ErrMalformed.
func Malformed(format string, args ...any) *Error { return Errorf(ErrMalformed, format, args...) }

// From returns the Error in err's chain, or makes one whose Kind is err.
func From(err error) *Error {
	if e, ok := errors.AsType[*Error](err); ok {
		return e
	}
	return &Error{Kind: err, Cause: err.Error()}
}

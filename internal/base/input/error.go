// Package input holds what all file readers share: their error type and their limits.
package input

import (
	"errors"
	"fmt"

	exported "github.com/rectcheck/rectcheck/internal/input"
)

// The kinds of Error, for errors.Is.
var (
	ErrMalformed     = errors.New("malformed file")
	ErrUnsupported   = errors.New("unsupported format")
	ErrLimit         = errors.New("limit exceeded")
	ErrUndefinedCell = errors.New("undefined cell")
)

type (
	// Error says why a file could not be read, and where in it.
	Error = exported.Error
	// Limits bound what a file may ask of the reader.
	Limits = exported.Limits
)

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

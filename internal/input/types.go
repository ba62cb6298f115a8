// Package input declares the two types that package formats exports as aliases. That makes this
// path a part of the released API, so it stays where it is. Readers use internal/base/input.
package input

import (
	"fmt"
	"strconv"
	"strings"
)

// Limits bound what a file may ask of the reader. A field that is 0 takes its default.
type Limits struct {
	// Nesting is the depth of cells within cells, or of brackets within brackets. Default 1000.
	Nesting int
	// Vertices is the number of points in one shape. Default ten million.
	Vertices int
	// Bytes is the size that compressed content may unpack to. By default it is
	// 256 MiB and a further 100 bytes for each compressed byte.
	Bytes int64
	// Shapes is the number of shapes that a cell would hold if it were flattened. Default ten billion.
	Shapes int64
}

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

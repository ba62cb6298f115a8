package formats

import (
	"github.com/rectcheck/rectcheck/internal/base/input"
	"github.com/rectcheck/rectcheck/layout"
)

// Options adjust how a file is read. The zero value suits most files.
type Options struct {
	Limits Limits
	// AllowUndefined reads a cell that is placed but never defined as empty, with a warning.
	AllowUndefined bool
	// Top names the only cell that will be used, if that is known. Cells outside it may then be undefined.
	Top string
	// Encoding names the encoding of a text file, such as "windows-1252". If empty, it is detected.
	Encoding string
	// Layers, if set, chooses the layers of a chip whose shapes and labels are kept.
	// The chip still lists the others.
	Layers func(layout.Layer) bool
	// Attributes, if set, chooses by name the columns of a map whose values are kept. The tables
	// still list the others. It may be called from several goroutines at once.
	Attributes func(name string) bool
	// Tables, if set, chooses by name the tables to read of a map that has several. The others are
	// listed as Unread, and what is wrong with them does not matter.
	Tables func(name string) bool
	// CRS, if set, is the coordinate system of every table of a map, whatever the file says: a code
	// such as "EPSG:25832", well-known text, or "local" for a plane of unknown unit.
	CRS string
	// Jobs is the most goroutines that parse GDSII, GeoJSON or CSV at once; 0 is one for each core.
	Jobs int
}

// Limits bound what a file may ask of the reader: Nesting of cells or brackets (default 1000),
// Vertices in a shape (ten million), Bytes that compressed content unpacks to (256 MiB and 100 for
// each compressed byte) and Shapes in a flattened cell (ten billion). A field that is 0 takes its default.
type Limits = input.Limits

// Error is what Open and Read return when they fail. It has the file's Path, the Line or Place
// in it, the Cause in words, and a Kind that errors.Is sees: one of the Err values of this
// package, or an error of the system or the context, such as fs.ErrNotExist.
type Error = input.Error

// The kinds of Error.
var (
	ErrMalformed     = input.ErrMalformed     // the file is damaged or cut off
	ErrUnsupported   = input.ErrUnsupported   // it is in no format that can be read, or written
	ErrLimit         = input.ErrLimit         // it passes one of the Limits
	ErrUndefinedCell = input.ErrUndefinedCell // it places a cell that it does not define
)

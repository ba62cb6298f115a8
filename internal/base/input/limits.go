package input

import "cmp"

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

// The default limits.
const (
	DefaultNesting  = 1000
	DefaultVertices = 10_000_000
	DefaultShapes   = 10_000_000_000
)

// OrdinaryRatio is more than real content shrinks by when it is compressed.
const OrdinaryRatio = 100

const unpackedFloor = 256 << 20

// WithDefaults fills in the limits that are 0, except Bytes, which depends on the file.
func WithDefaults(l Limits) Limits {
	l.Nesting = cmp.Or(l.Nesting, DefaultNesting)
	l.Vertices = cmp.Or(l.Vertices, DefaultVertices)
	l.Shapes = cmp.Or(l.Shapes, DefaultShapes)
	return l
}

// MaxUnpacked returns the size that packed bytes of compressed content may unpack to.
func MaxUnpacked(l Limits, packed int64) int64 {
	return cmp.Or(l.Bytes, unpackedFloor+OrdinaryRatio*packed)
}

// TooDeep is the error for nesting past the limit; what is a plural such as "brackets".
func TooDeep(what string, limit int) *Error {
	return Errorf(ErrLimit, "%s are nested more than %d deep (--max-nesting raises the limit)", what, limit)
}

// TooManyVertices is the error for a shape past the limit.
func TooManyVertices(limit int) *Error {
	return Errorf(ErrLimit, "a shape has more than %d vertices (--max-vertices raises the limit)", limit)
}

// TooLarge is the error for content that unpacks past the limit.
func TooLarge(limit int64) *Error {
	return Errorf(ErrLimit, "the content unpacks to more than %d bytes (--max-bytes raises the limit)", limit)
}

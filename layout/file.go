// Package layout is the model of what rectcheck reads: a chip of cells, placements and
// shapes on an integer grid, or a map of features with floating-point coordinates.
// It keeps a chip's hierarchy as the file has it.
package layout

// File is one input. Exactly one of Chip and Map is set.
type File struct {
	Path     string // as the user gave it; "-" is standard input
	Format   string // such as "gds", "oasis", "lay" or "geojson"
	Chip     *Chip
	Map      *Map
	Warnings []string // what was odd but had one obvious reading
}

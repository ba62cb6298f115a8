package result

import (
	"github.com/rectcheck/rectcheck/layout"
)

// Summary is what a file holds.
type Summary struct {
	Input Input
	Unit  string  // of boxes: "µm" for a chip; "°", "m" or empty (unknown) for a map
	DBU   float64 // a chip's grid, in µm; 0 for a map
	Cells int     // how many a chip defines

	Tops []CellSummary // a chip's top cells, by name
	// Top is the one cell that Layers describes. It is empty for a map, under AllTops, and for
	// a chip with several top cells of which none was chosen; that has no Layers either.
	Top     string
	Layers  []LayerSummary // those of a chip that hold shapes or labels, or the tables of a map
	HasArea bool           // Area was asked for

	Warnings []string
	Seconds  Seconds
}

// CellSummary is a cell with all that it places.
type CellSummary struct {
	Name   string
	Shapes int64
	Box    *Box // nil if no shape has both width and height
}

// LayerSummary is a layer of a chip, or a table of a map.
type LayerSummary struct {
	Layer  string  // "68/20", or the name of a table or of a layer without numbers
	Name   string  // of a layer that has both numbers and a name
	Top    string  // the cell that is described; empty for a map
	Shapes int64   // the flat count without labels, or the features of a table
	Labels int64   // the flat count
	Box    *Box    // nil without geometry; on a chip, shapes without width or height are left out
	Area   float64 // of the merged layer, in the square of Unit

	CRS        layout.CRS
	Fields     []string // a table's attributes
	Dimensions int      // of a table's boxes; 2 for other geometry, and 0 for a chip
}

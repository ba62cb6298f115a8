package result

import (
	"iter"

	"github.com/rectcheck/rectcheck/internal/index/where"
	"github.com/rectcheck/rectcheck/layout"
)

// QueryResult is what a query found.
type QueryResult struct {
	Input   Input
	Tops    []string        // the cells that were searched; nil for a map
	Tables  []*layout.Table // the tables that were searched; nil for a chip
	Unit    string          // as in Result
	DBU     float64         // a chip's grid, in µm; 0 for a map
	CRS     layout.CRS
	IDField string

	Batch   bool    // the queries came from a table
	Queries int     // how many were answered
	Count   int64   // the sum over the queries
	Counts  []int64 // for each query; nil under CountOnly
	// Listed is how many hits Hits yields: less than Count under CountOnly and MaxFindings.
	Listed    int64
	CountOnly bool
	// Hits yields the hits by query, then by table and row, or by top cell and placement.
	// It can be ranged over many times. A chip's hits are not stored but found anew, so
	// the query's context must still be live; its error ends the list.
	Hits iter.Seq2[Hit, error] `json:"-"`

	Warnings []string
	Seconds  Seconds `json:"-"`
}

// Hit is a feature, a shape or a label that a query found. A label's Index is its position
// among the cell's labels on the layer.
type Hit struct {
	Shape
	Query      int           // zero-based row in QueryOptions.Queries
	Table      *layout.Table `json:"-"` // holds the feature's attributes; nil on a chip
	Label      *layout.Label // nil unless the hit is one
	NoGeometry bool          // the row has attributes only, and Box is zero

	Drawing
}

// Drawing is where a hit on a chip finds its outline.
type Drawing struct {
	Drawn where.Drawn
	Chip  *layout.Chip
}

// Geometry returns the hit's true shape, in the frame and the unit of its Box.
func (h *Hit) Geometry() layout.Feature {
	switch {
	case h.Table != nil:
		return h.Table.Feature(h.Index)
	case h.Box[0] == h.Box[2] || h.Box[1] == h.Box[3]:
		return (&layout.Table{Boxes: h.Box[:]}).Feature(0)
	}
	ring := h.Drawn.Outline()
	for i, p := range ring {
		ring[i] = layout.XY{X: h.Chip.Microns(p.X), Y: h.Chip.Microns(p.Y)}
	}
	return layout.Feature{Polygons: [][]layout.Ring{{ring}}}
}

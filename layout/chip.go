package layout

import (
	"cmp"
	"strconv"
)

// Chip is a library of cells. Coordinates are whole database units.
// No cell places itself, directly or through others.
type Chip struct {
	DBU    float64 // µm for each database unit, with the file's rounding noise removed
	Layers []Layer
	Cells  []*Cell
	Main   *Cell // the top cell, if the file says which it is; otherwise nil
	// Omitted describes what the file holds that this model has no place for, such as properties.
	Omitted []string
}

// Layer is a GDSII layer and datatype, a name, or both.
type Layer struct {
	Number, Datatype int // both are -1 for a layer that has only a name
	Name             string
}

// String gives "68/20", or the name of a layer without numbers.
func (l Layer) String() string {
	if l.Number < 0 {
		return l.Name
	}
	return strconv.Itoa(l.Number) + "/" + strconv.Itoa(l.Datatype)
}

// Compare orders layers by their numbers; those that have only a name come first, by name.
func (l Layer) Compare(o Layer) int {
	return cmp.Or(cmp.Compare(l.Number, o.Number), cmp.Compare(l.Datatype, o.Datatype), cmp.Compare(l.Name, o.Name))
}

// Cell holds shapes and placements of other cells, in its own frame.
type Cell struct {
	Name       string   // empty for a cell that only stands for a shape which the file repeats
	Shapes     []Shapes // at most one entry for each layer
	Labels     []Label
	Placements []Placement
	Undefined  bool // the file places it without defining it, so it is empty
}

// Shapes is what one cell draws on one layer. Their order is Rects, Polygons, Paths.
// A shape may have no area.
type Shapes struct {
	Layer     int // index into Chip.Layers
	Rects     []Box
	RectLines []int32 // the line of each rect in a text file; otherwise nil
	Polygons  []Polygon
	Paths     []Path
}

// Point is a position in database units.
type Point struct{ X, Y int32 }

// Polygon is one ring of either winding, whose first point is not repeated.
// It is filled by the non-zero rule.
type Polygon struct {
	Points []Point
	Line   int32 // in a text file; otherwise 0
}

// Path is a wire of constant width along its points.
type Path struct {
	Points     []Point
	Width      int32
	Begin, End int32 // how far each end reaches past its point; may be negative
	Round      bool  // the ends are half ellipses of that reach
	Line       int32 // in a text file; otherwise 0
}

// Label is a text at a point. It has no area.
type Label struct {
	Layer int // index into Chip.Layers
	At    Point
	Text  string
	Line  int32 // in a text file; otherwise 0
}

package layout

import "math"

// Map is GIS data, or a plain table: one or more tables of features.
type Map struct {
	Tables []*Table
}

// Table is a layer of features with their attributes. Its rows are in the file's order, and
// are held in either Features or Boxes; Len, Feature and Bounds serve both.
type Table struct {
	Name     string
	CRS      CRS
	Features []Feature // those without geometry too; nil in a table of boxes
	Columns  []Column

	// Boxes is not nil in a table of boxes. Each row has a finite minimum for each axis and then
	// a maximum, no smaller, for each: xmin, ymin, xmax, ymax if there are no further Dimensions.
	Boxes []float64
	// BoxLines has the line of each of Boxes in a text file; otherwise it is nil.
	BoxLines []int32
	// Dimensions names the axes of Boxes after x and y, such as "z" for the columns zmin and
	// zmax. Those are also among Columns; the columns for x and y are not.
	Dimensions []string

	// Unread is set if the reader was told to leave the table out. It then has only its Name.
	Unread bool
}

// Axes is the number of dimensions: 2, and one for each of Dimensions.
func (t *Table) Axes() int { return 2 + len(t.Dimensions) }

// Len is the number of rows.
func (t *Table) Len() int {
	if t.Boxes != nil {
		return len(t.Boxes) / (2 * t.Axes())
	}
	return len(t.Features)
}

// Feature returns a row's geometry. For a box it allocates a polygon, or a line or a point
// if the box has no area.
func (t *Table) Feature(row int) Feature {
	if t.Boxes == nil {
		return t.Features[row]
	}
	var f Feature
	if t.BoxLines != nil {
		f.Line = t.BoxLines[row]
	}
	box, _ := t.Bounds(row)
	low, high := XY{box[0], box[1]}, XY{box[2], box[3]}
	switch {
	case low == high:
		f.Lines = [][]XY{{low}}
	case low.X == high.X || low.Y == high.Y:
		f.Lines = [][]XY{{low, high}}
	default:
		f.Polygons = [][]Ring{{{low, {high.X, low.Y}, high, {low.X, high.Y}}}}
	}
	return f
}

// Bounds returns a row's xmin, ymin, xmax and ymax, and false if it has no geometry.
func (t *Table) Bounds(row int) (box [4]float64, ok bool) {
	if t.Boxes != nil {
		axes := t.Axes()
		b := t.Boxes[2*axes*row:]
		return [4]float64{b[0], b[1], b[axes], b[axes+1]}, true
	}
	box = [4]float64{math.Inf(1), math.Inf(1), math.Inf(-1), math.Inf(-1)}
	for _, polygon := range t.Features[row].Polygons {
		for _, ring := range polygon {
			extend(&box, ring)
		}
	}
	for _, line := range t.Features[row].Lines {
		extend(&box, line)
	}
	return box, box[0] <= box[2]
}

// extend compares plainly: the built-in min and max are slower, for the sake of NaN.
func extend(box *[4]float64, points []XY) {
	for _, p := range points {
		if p.X < box[0] {
			box[0] = p.X
		}
		if p.Y < box[1] {
			box[1] = p.Y
		}
		if p.X > box[2] {
			box[2] = p.X
		}
		if p.Y > box[3] {
			box[3] = p.Y
		}
	}
}

// CRS is what a file says about its coordinate system. The zero value means unknown.
type CRS struct {
	Code    string  // such as "EPSG:27700"; may be empty
	WKT     string  // the file's definition; may be empty
	Degrees bool    // x is longitude and y is latitude
	Planar  bool    // x and y are known not to be degrees
	Metres  float64 // metres for each unit of a projected system; 0 if unknown
}

// XY is a position in a map's own unit. Both numbers are finite.
type XY struct{ X, Y float64 }

// Ring is a closed outline of either winding, whose first point is not repeated.
type Ring []XY

// Feature is one record of a table.
type Feature struct {
	Polygons [][]Ring // for each part, its outline and then its holes
	Lines    [][]XY   // a line of one point is a point
	Line     int32    // where it starts in a text file; otherwise 0
	// Collection is set if each of Polygons is a geometry of its own, as in a GeometryCollection.
	// They may then overlap without making the feature invalid.
	Collection bool
}

// Column is one attribute, with a value for each row.
type Column struct {
	Name    string
	Numeric bool // every value that is not empty is a number, and none is stored as text
	Literal bool // every value that is not empty is JSON other than a string, such as 12 or true
	// Values are as written, so that long ids keep their digits; numbers parse with strconv.
	// A missing value is empty. Values is nil if the reader was told to leave the column out.
	Values []string
}

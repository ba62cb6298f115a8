package layout

// Map is GIS data, or a plain table: one or more tables of features.
type Map struct {
	Tables []*Table
}

// Table is a layer of features with their attributes.
type Table struct {
	Name     string
	CRS      CRS
	Features []Feature // in the file's order, those without geometry too
	Columns  []Column
	// Dimensions names the further axes of boxes in a CSV file, such as "z" for the columns
	// zmin and zmax, which are among Columns.
	Dimensions []string
}

// CRS is what a file says about its coordinate system. The zero value means unknown.
type CRS struct {
	Code    string  // such as "EPSG:27700"; may be empty
	WKT     string  // the file's definition; may be empty
	Degrees bool    // x is longitude and y is latitude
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
}

// Column is one attribute, with a value for each feature.
type Column struct {
	Name    string
	Numeric bool     // every value that is not empty is a number
	Values  []string // as written, so that long ids keep their digits; numbers parse with strconv
}

package csv

import (
	"slices"
	"strings"
	"unicode"

	"github.com/rectcheck/rectcheck/formats/internal/wellknown"
	"github.com/rectcheck/rectcheck/internal/base/input"
)

type geometryKind uint8

const (
	noGeometry geometryKind = iota
	boxes
	points
	wellKnownText
)

// geometry says which columns hold a row's shape.
type geometry struct {
	kind geometryKind
	// columns is the one with the text; x and y of a point; or each minimum of a box, then each maximum.
	columns    []int
	dimensions []string
	corners    bool // a box is two opposite corners, in either order
	degrees    bool
	named      bool // the names alone show it, so the row is no title
}

// boxScheme is a way to name xmin, ymin, xmax and ymax.
type boxScheme struct {
	names            string
	corners, degrees bool
}

var boxSchemes = [...]boxScheme{
	{names: "xmin ymin xmax ymax"}, {names: "minx miny maxx maxy"},
	{names: "xlo ylo xhi yhi"}, {names: "xlow ylow xhigh yhigh"}, {names: "xl yl xh yh"},
	{names: "llx lly urx ury"}, {names: "xll yll xur yur"}, {names: "west south east north"},
	{names: "lonmin latmin lonmax latmax", degrees: true}, {names: "minlon minlat maxlon maxlat", degrees: true},
	{names: "x1 y1 x2 y2", corners: true}, {names: "x0 y0 x1 y1", corners: true},
	{names: "left bottom right top", corners: true},
}

// plainName drops letter case, separators, a unit in brackets and the prefix "bbox".
func plainName(name string) string {
	if i := strings.IndexAny(name, "(["); i > 0 {
		name = name[:i]
	}
	name = strings.Map(func(char rune) rune {
		if unicode.IsLetter(char) || unicode.IsDigit(char) {
			return unicode.ToLower(char)
		}
		return -1
	}, name)
	for _, long := range [...]string{"longitude", "long", "lng"} {
		name = strings.Replace(name, long, "lon", 1)
	}
	return strings.TrimPrefix(strings.Replace(name, "latitude", "lat", 1), "bbox")
}

// findGeometry prefers well-known text to boxes, and boxes to points.
func findGeometry(written []string, sample []record) (geometry, error) {
	names := make([]string, len(written))
	for i, name := range written {
		names[i] = plainName(name)
	}
	for _, find := range [...]func(written, names []string, sample []record) (geometry, error){findText, findBoxes, findPoints} {
		if g, err := find(written, names, sample); err != nil || g.kind != noGeometry {
			return g, err
		}
	}
	return geometry{}, nil
}

// firstValue returns the first cell of a column that is not empty.
func firstValue(sample []record, column int) []byte {
	for _, r := range sample {
		if column < len(r.fields) && !isMissing(r.fields[column]) {
			return r.fields[column]
		}
	}
	return nil
}

var textNames = []string{"wkt", "geometry", "geom", "thegeom", "wktgeom", "geomwkt", "shape", "wkbgeometry"}

func findText(written, names []string, sample []record) (geometry, error) {
	var named, others []int
	for i, name := range names {
		value := firstValue(sample, i)
		usual := slices.Contains(textNames, name)
		switch {
		case usual && (wellknown.IsText(value) || wellknown.IsHex(value) || value == nil && len(names) == 1):
			named = append(named, i)
		case wellknown.IsText(value) || wellknown.IsWhole(value):
			others = append(others, i)
		}
	}
	if len(named) == 0 {
		named = others
	}
	if i := slices.Index(names, "wkt"); i >= 0 {
		named = []int{i}
	}
	switch len(named) {
	case 0:
		return geometry{}, nil
	case 1:
		sure := slices.Contains(textNames, names[named[0]]) && wellknown.IsText(firstValue(sample, named[0]))
		return geometry{kind: wellKnownText, columns: named, named: sure}, nil
	}
	return geometry{}, input.Malformed("the columns %q and %q both hold geometry: name the one to use WKT", written[named[0]], written[named[1]])
}

// positions returns the position of each wanted name, -1 if it is absent.
func positions(names []string, wanted ...string) (columns []int, err error) {
	for _, name := range wanted {
		i := slices.Index(names, name)
		if i >= 0 && slices.Contains(names[i+1:], name) {
			err = input.Malformed("two columns are named %s", name)
		}
		columns = append(columns, i)
	}
	return columns, err
}

func findBoxes(written, names []string, _ []record) (geometry, error) {
	var incomplete error
	for _, scheme := range boxSchemes {
		wanted := strings.Fields(scheme.names)
		columns, err := positions(names, wanted...)
		missing := slices.Index(columns, -1)
		if missing < 0 {
			g := geometry{kind: boxes, columns: columns, corners: scheme.corners, degrees: scheme.degrees, named: true}
			g.addDimensions(written, names, wanted)
			return g, err
		}
		if incomplete == nil && !scheme.corners && !slices.Contains(columns[missing+1:], -1) {
			incomplete = input.Malformed("a box needs the columns %s, but %s is missing", strings.Join(wanted, ", "), wanted[missing])
		}
	}
	return geometry{}, incomplete
}

// addDimensions adds each pair NAMEmin and NAMEmax, and z and t if they are named as x is.
func (g *geometry) addDimensions(written, names, scheme []string) {
	for low, name := range names {
		axis, ok := strings.CutSuffix(name, "min")
		partner := axis + "max"
		for _, letter := range [...]string{"z", "t"} {
			if i := strings.LastIndexByte(scheme[0], 'x'); i >= 0 && name == scheme[0][:i]+letter+scheme[0][i+1:] {
				axis, ok, partner = letter, true, scheme[2][:i]+letter+scheme[2][i+1:]
			}
		}
		high := slices.Index(names, partner)
		if !ok || axis == "" || high < 0 || slices.Contains(g.columns, low) || slices.Contains(g.columns, high) {
			continue
		}
		if end := len(written[low]) - len("min"); end > 0 && strings.EqualFold(written[low][end:], "min") {
			axis = strings.TrimRight(written[low][:end], "_-. ")
		}
		g.dimensions = append(g.dimensions, axis)
		g.columns = append(slices.Insert(g.columns, len(g.columns)/2, low), high)
	}
}

// findPoints leaves out x and y beside a width and a height: they could be a corner or the centre.
func findPoints(_, names []string, sample []record) (geometry, error) {
	has := func(name string) bool { return slices.Contains(names, name) }
	for _, pair := range [...][]string{{"lon", "lat"}, {"easting", "northing"}, {"x", "y"}} {
		columns, err := positions(names, pair...)
		if err != nil || slices.Contains(columns, -1) || has("width") && has("height") || has("w") && has("h") {
			continue
		}
		if isNumber(firstValue(sample, columns[0])) && isNumber(firstValue(sample, columns[1])) {
			return geometry{kind: points, columns: columns, degrees: pair[0] == "lon"}, nil
		}
	}
	return geometry{}, nil
}

package geoparquet

import (
	"cmp"
	"encoding/binary"
	"encoding/json"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/parquet-go/parquet-go/format"

	"github.com/rectcheck/rectcheck/formats/internal/maptable"
	"github.com/rectcheck/rectcheck/formats/internal/wellknown"
	"github.com/rectcheck/rectcheck/internal/base/input"
	"github.com/rectcheck/rectcheck/internal/maps/crs"
	"github.com/rectcheck/rectcheck/layout"
)

// geometryColumn is the column that holds the features' shapes.
type geometryColumn struct {
	field    *field
	encoding string // "wkb", or the type of geometry that nested lists of x and y spell
	x, y     *field // of those lists
	boxes    string // the name of the column of bounding boxes, which is no attribute
	system   layout.CRS
	warnings []string
}

// geoMetadata is the value of the key "geo".
type geoMetadata struct {
	Primary string `json:"primary_column"`
	Columns map[string]struct {
		Encoding, Edges string
		CRS             json.RawMessage
		Covering        struct{ BBox struct{ XMin []string } }
	}
}

func (r *reader) metadata(key string) string {
	for _, pair := range r.footer.KeyValueMetadata {
		if pair.Key == key {
			return pair.Value
		}
	}
	return ""
}

func (r *reader) findGeometry() error {
	g := &r.geometry
	g.encoding = "wkb"
	if text := r.metadata("geo"); text == "" {
		r.guessGeometry()
	} else if err := r.readMetadata(text); err != nil {
		return err
	}
	if g.field == nil {
		return input.Errorf(input.ErrUnsupported, "this Parquet file has no column of geometry, so it is no GeoParquet")
	}
	if g.encoding == "wkb" && g.field.children == nil && g.field.Type.V == format.ByteArray && !g.field.repeated() {
		return nil
	}
	depth, native := map[string]uint8{
		"point": 0, "linestring": 1, "multipoint": 1, "polygon": 2, "multilinestring": 2, "multipolygon": 3,
	}[g.encoding]
	for _, leaf := range g.field.leaves {
		if fits := leaf.Type.V == format.Double && leaf.repetition == depth; fits && leaf.Name == "x" {
			g.x = leaf
		} else if fits && leaf.Name == "y" {
			g.y = leaf
		}
	}
	if !native || g.x == nil || g.y == nil {
		return input.Errorf(input.ErrUnsupported, "the column %.80q does not hold geometry in the encoding %.80q, or that is unknown",
			g.field.Name, g.encoding)
	}
	return nil
}

func (r *reader) readMetadata(text string) error {
	var geo geoMetadata
	if err := json.Unmarshal([]byte(text), &geo); err != nil {
		return input.Malformed("the GeoParquet metadata cannot be read: %v", err)
	}
	g := &r.geometry
	column, described := geo.Columns[geo.Primary]
	if g.field = r.root.child(geo.Primary); g.field == nil || !described {
		return input.Malformed("the GeoParquet metadata names the column %.80q, which is missing or not described", geo.Primary)
	}
	g.encoding = strings.ToLower(column.Encoding)
	if path := column.Covering.BBox.XMin; len(path) == 2 {
		g.boxes = path[0]
	}
	definition := cmp.Or(string(column.CRS), `"OGC:CRS84"`)
	if definition != "null" {
		_ = json.Unmarshal([]byte(definition), &definition) // a string loses its quotes, and an object stays
		g.system = crs.Parse(definition)
	}
	if column.Edges != "" && column.Edges != "planar" {
		g.warnOfEdges()
	}
	if len(geo.Columns) > 1 {
		g.warnings = append(g.warnings, fmt.Sprintf("of several columns of geometry, the primary one, %q, is used", geo.Primary))
	}
	return nil
}

func (g *geometryColumn) warnOfEdges() {
	g.warnings = append(g.warnings, "the file's edges follow great circles, but are taken as straight in longitude and latitude")
}

// guessGeometry takes the first column of Parquet's types for geometry, or else bytes under a usual name.
func (r *reader) guessGeometry() {
	g := &r.geometry
	for _, f := range r.root.children {
		var system string
		switch kind := f.LogicalType.Value.(type) {
		case *format.GeometryType:
			system = kind.CRS
		case *format.GeographyType:
			system = kind.CRS
			g.warnOfEdges()
		default:
			if g.field == nil && slices.Contains([]string{"geometry", "geom", "wkb", "wkb_geometry"}, strings.ToLower(f.Name)) {
				g.field = f
			}
			continue
		}
		if key, inMetadata := strings.CutPrefix(system, "projjson:"); inMetadata {
			system = cmp.Or(r.metadata(key), system)
		}
		if g.field = f; system != "srid:0" {
			g.system = crs.Parse(strings.Replace(cmp.Or(system, "OGC:CRS84"), "srid:", "EPSG:", 1))
		}
		return
	}
}

func (r *reader) readGeometry(c chunks, rows *maptable.Rows) error {
	g := &r.geometry
	if g.x != nil {
		return g.readLists(&c[g.x.position], &c[g.y.position], rows)
	}
	data := c[g.field.position].next(g.field)
	if len(data) == 0 {
		return nil
	}
	_, err := wellknown.ReadBinary(data, rows, r.options.Limits.Nesting)
	return err
}

// readLists reads one row of coordinates in nested lists.
func (g *geometryColumn) readLists(xs, ys *chunk, rows *maptable.Rows) error {
	for {
		if xs.continues() != ys.continues() {
			return damaged("the lists of x and of y do not fit together")
		}
		if err := g.addPoint(xs.next(g.x), ys.next(g.y), rows); err != nil {
			return err
		}
		level := xs.continues()
		switch closed := g.x.repetition - level; { // how many lists end here
		case strings.HasSuffix(g.encoding, "point"):
			rows.EndPoint()
		case closed > 0 && strings.HasSuffix(g.encoding, "linestring"):
			rows.EndLine()
		case closed > 0:
			if err := rows.EndRing(); err != nil {
				return err
			}
			if closed > 1 {
				rows.EndPolygon()
			}
		}
		if level == 0 {
			return nil
		}
	}
}

func (g *geometryColumn) addPoint(xBytes, yBytes []byte, rows *maptable.Rows) error {
	if xBytes == nil && yBytes == nil { // a null, or an empty list
		return nil
	}
	if xBytes == nil || yBytes == nil {
		return input.Malformed("a coordinate is null")
	}
	x, y := math.Float64frombits(binary.LittleEndian.Uint64(xBytes)), math.Float64frombits(binary.LittleEndian.Uint64(yBytes))
	if math.IsNaN(x) && math.IsNaN(y) && strings.HasSuffix(g.encoding, "point") { // an empty point
		return nil
	}
	return rows.AddPoint(x, y)
}

// Package geopackage reads the feature tables of a GeoPackage.
package geopackage

import (
	"bytes"
	"context"
	"database/sql"
	"fmt"
	"strings"

	"github.com/rectcheck/rectcheck/formats/internal/maptable"
	"github.com/rectcheck/rectcheck/formats/internal/wellknown"
	"github.com/rectcheck/rectcheck/internal/base/input"
	"github.com/rectcheck/rectcheck/internal/maps/crs"
	"github.com/rectcheck/rectcheck/layout"
)

// Is reports whether content that starts with head is an SQLite database.
func Is(head []byte) bool { return bytes.HasPrefix(head, []byte("SQLite format 3\x00")) }

type reader struct {
	connection *sql.Conn
	options    maptable.Options
	spent      int64
	warnings   []string
}

// spend counts a row against the limit on unpacked content: a view can yield rows without end.
func (r *reader) spend(values []any) error {
	const rowSize, valueSize = 256, 16
	r.spent += rowSize + valueSize*int64(len(values))
	for _, value := range values {
		switch v := value.(type) {
		case string:
			r.spent += int64(len(v))
		case []byte:
			r.spent += int64(len(v))
		}
	}
	if limit := input.MaxUnpacked(r.options.Limits, r.options.Size); r.spent > limit {
		return input.TooLarge(limit)
	}
	return nil
}

func (r *reader) tables(ctx context.Context) (tables []*layout.Table, err error) {
	layers, err := r.texts(ctx, `SELECT 1 FROM sqlite_master WHERE lower(name) = 'gpkg_geometry_columns'`)
	if err == nil && len(layers) > 0 {
		layers, err = r.texts(ctx, `SELECT table_name, column_name, srs_id FROM gpkg_geometry_columns NOT INDEXED`)
	}
	if err != nil {
		return nil, err
	}
	if layers, err = r.existing(ctx, layers); err != nil {
		return nil, err
	}
	if len(layers) == 0 {
		return nil, input.Errorf(input.ErrUnsupported, "this SQLite database is no GeoPackage, or has no table of features")
	}
	for _, layer := range layers {
		if r.options.Skips(layer[0], len(layers)) {
			tables = append(tables, &layout.Table{Name: layer[0], Unread: true})
			continue
		}
		table, err := r.table(ctx, layer[0], layer[1])
		if err != nil {
			return nil, err
		}
		if table.CRS, err = r.system(ctx, layer[2]); err != nil {
			return nil, err
		}
		tables = append(tables, table)
	}
	return tables, nil
}

// existing leaves out, with a warning, the layers whose table was dropped.
func (r *reader) existing(ctx context.Context, layers [][]string) (kept [][]string, err error) {
	for _, layer := range layers {
		found, err := r.texts(ctx, `SELECT 1 FROM sqlite_master WHERE name = ? COLLATE NOCASE`, layer[0])
		switch {
		case err != nil:
			return nil, err
		case len(found) > 0:
			kept = append(kept, layer)
		case !r.options.Skips(layer[0], len(layers)):
			r.warnings = append(r.warnings, fmt.Sprintf("the layer %q is listed, but its table is gone", layer[0]))
		}
	}
	return kept, nil
}

// system looks up an srs_id. The ids 0 and -1 say only that the system is undefined: GDAL gives
// 0, "undefined geographic", to any data that has none.
func (r *reader) system(ctx context.Context, id string) (layout.CRS, error) {
	found, err := r.texts(ctx, `SELECT organization, organization_coordsys_id, definition FROM gpkg_spatial_ref_sys WHERE srs_id = ?`, id)
	if err != nil || len(found) == 0 || id == "0" || id == "-1" {
		return layout.CRS{}, err
	}
	code := found[0][0] + ":" + found[0][1]
	if strings.EqualFold(found[0][0], "NONE") {
		code = ""
	}
	return crs.Declared(code, found[0][2]), nil
}

// attribute is a column other than the geometry.
type attribute struct {
	column  int
	boolean bool
	single  bool // its numbers have 32 bits
}

// selection adds a table's columns to rows, and returns a query for its geometry and the wanted attributes.
func (r *reader) selection(ctx context.Context, name, geometry string, rows *maptable.Rows) (string, []attribute, error) {
	columns, err := r.texts(ctx, `SELECT name, upper(type), pk FROM pragma_table_xinfo(?)`, name)
	if err != nil {
		return "", nil, err
	}
	// The plus keeps the driver from turning dates into its own type.
	selected, order := "+t."+quote(geometry), ""
	var attributes []attribute
	for _, column := range columns {
		if column[2] == "1" {
			order = " ORDER BY t." + quote(column[0])
		}
		if strings.EqualFold(column[0], geometry) {
			continue
		}
		if number := rows.Column(column[0]); rows.Wanted(number) {
			selected += ", +t." + quote(column[0])
			attributes = append(attributes, attribute{number, column[1] == "BOOLEAN", column[1] == "FLOAT"})
		}
	}
	return "SELECT " + selected + " FROM " + quote(name) + " AS t" + order, attributes, nil
}

func (r *reader) table(ctx context.Context, name, geometry string) (*layout.Table, error) {
	rows := maptable.NewRows(r.options)
	statement, attributes, err := r.selection(ctx, name, geometry, rows)
	if err != nil {
		return nil, err
	}
	err = r.query(ctx, func(values []any) error {
		for i, a := range attributes {
			value := values[i+1]
			if number, ok := value.(int64); ok && a.boolean {
				value = number != 0
			}
			if number, ok := value.(float64); ok && a.single && float64(float32(number)) == number {
				value = float32(number)
			}
			rows.SetValue(a.column, value)
		}
		if err := r.geometry(values[0], rows); err != nil {
			return err
		}
		rows.EndFeature(0)
		return r.spend(values)
	}, statement)
	if err != nil {
		return nil, damaged(err).At("table %q, feature %d", name, rows.Len())
	}
	table, warnings, err := rows.Table()
	if err != nil {
		return nil, err
	}
	for _, warning := range warnings {
		r.warnings = append(r.warnings, fmt.Sprintf("table %q, %s", name, warning))
	}
	table.Name = name
	return table, nil
}

// geometry reads well-known binary behind GeoPackage's header: "GP", a version, flags, the
// system's id and an envelope.
func (r *reader) geometry(value any, rows *maptable.Rows) error {
	const headerSize, extendedType = 8, 1 << 5
	envelopeSizes := [...]int{0, 32, 48, 48, 64}
	if value == nil {
		return nil
	}
	blob, _ := value.([]byte)
	if len(blob) < headerSize || string(blob[:2]) != "GP" {
		return input.Malformed("the geometry does not start with GeoPackage's header")
	}
	flags := blob[3]
	if flags&extendedType != 0 {
		return input.Errorf(input.ErrUnsupported, "the geometry is of a type that an extension defines")
	}
	envelope := int(flags >> 1 & 7)
	if envelope >= len(envelopeSizes) || headerSize+envelopeSizes[envelope] > len(blob) {
		return input.Malformed("the geometry's envelope is cut off or damaged")
	}
	_, err := wellknown.ReadBinary(blob[headerSize+envelopeSizes[envelope]:], rows, r.options.Limits.Nesting)
	return err
}

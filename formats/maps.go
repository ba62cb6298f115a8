package formats

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"io"
	"path/filepath"

	"github.com/rectcheck/rectcheck/formats/internal/csv"
	"github.com/rectcheck/rectcheck/formats/internal/geojson"
	"github.com/rectcheck/rectcheck/formats/internal/maptable"
	"github.com/rectcheck/rectcheck/internal/base/input"
	"github.com/rectcheck/rectcheck/internal/base/textfile"
	"github.com/rectcheck/rectcheck/layout"
)

func tableOptions(src *source, opts Options) maptable.Options {
	options := maptable.Options{
		Limits: opts.Limits, Encoding: opts.Encoding, Attributes: opts.Attributes, Tables: opts.Tables, Jobs: opts.Jobs,
	}
	switch {
	case src.file != nil:
		if status, err := src.file.Stat(); err == nil {
			options.Size = status.Size()
		}
	case src.archived:
		options.Packed = func() int64 { return 0 } // the archive has set Limits.Bytes
	case len(src.decoders) > 0:
		options.Packed = func() int64 { return src.packed.size }
	}
	return options
}

// readTextMap reads GeoJSON or CSV, whose decoded text starts with head.
func readTextMap(ctx context.Context, src *source, head []byte, opts Options) (*layout.File, error) {
	var read func(context.Context, io.Reader, maptable.Options) (*layout.Table, []string, error)
	var format string
	switch name := foreignMap(head); {
	case name != "":
		return nil, input.Errorf(ErrUnsupported, "this is %s", name)
	case geojson.Recognize(head):
		format, read = "geojson", geojson.Read
	case csv.Recognize(head):
		format, read = "csv", csv.Read
	default:
		return nil, input.Errorf(ErrUnsupported, "the content is in no format that rectcheck reads: it starts with %q", maptable.Excerpt(head))
	}
	text, err := textfile.NewReader(src, opts.Encoding)
	if err != nil {
		return nil, err
	}
	options := tableOptions(src, opts)
	if format == "csv" {
		if options.ColumnTypes, err = onDisk(ctx, src, opts.Limits)(".csvt"); err != nil {
			return nil, err
		}
	}
	table, warnings, err := read(ctx, text, options)
	if err != nil {
		if errors.Is(err, ErrMalformed) && text.Warning() != "" { // a wrong guess may be the cause
			input.From(err).Cause += "; " + text.Warning()
		}
		return nil, err
	}
	if text.Warning() != "" {
		warnings = append(warnings, text.Warning())
	}
	if table.Name == "" {
		table.Name = tableName(src.path)
	}
	if format == "csv" && table.CRS.Code == "" {
		system, more, err := onDisk(ctx, src, opts.Limits).projection()
		if err != nil {
			return nil, err
		}
		table.CRS, warnings = cmp.Or(system, table.CRS), append(warnings, more...)
	}
	return mapFile(format, warnings, table), nil
}

// foreignMap names GIS content that is not read, by its decoded start. It returns "" for any other.
func foreignMap(head []byte) string {
	const convert = ", which rectcheck does not read; convert it with GDAL, as in \"ogr2ogr out.gpkg FILE\""
	head = bytes.TrimSpace(head)
	for _, known := range [...]struct{ start, within, name string }{
		{"<", "<kml", "KML" + convert},
		{"<", "opengis.net/gml", "GML" + convert},
		{"<", "<osm", "OpenStreetMap XML" + convert},
		{"<", "<gpx", "GPX" + convert},
		{"<?xml", "", "XML, not a layout or a map"},
		{"PROJCS[", "", "a coordinate system (.prj): give the file that it belongs to"},
		{"GEOGCS[", "", "a coordinate system (.prj): give the file that it belongs to"},
	} {
		if bytes.HasPrefix(head, []byte(known.start)) && bytes.Contains(head, []byte(known.within)) {
			return known.name
		}
	}
	return ""
}

// defaultTableName is for a table that neither its content nor a path names.
const defaultTableName = "features"

// tableName is the file's name without its extensions for format and compression.
func tableName(path string) string {
	name, _, _ := splitName(filepath.Base(path))
	if name == "" || name == "-" {
		return defaultTableName
	}
	return name
}

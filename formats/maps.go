package formats

import (
	"context"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/rectcheck/rectcheck/formats/internal/csv"
	"github.com/rectcheck/rectcheck/formats/internal/geojson"
	"github.com/rectcheck/rectcheck/formats/internal/maptable"
	"github.com/rectcheck/rectcheck/internal/input"
	"github.com/rectcheck/rectcheck/internal/textfile"
	"github.com/rectcheck/rectcheck/layout"
)

func tableOptions(src *source, opts Options) maptable.Options {
	options := maptable.Options{Limits: opts.Limits, Encoding: opts.Encoding, Attributes: opts.Attributes}
	if src.file != nil {
		if status, err := src.file.Stat(); err == nil {
			options.Size = status.Size()
		}
	}
	return options
}

// readTextMap reads GeoJSON or CSV, whose decoded text starts with head.
func readTextMap(ctx context.Context, src *source, head []byte, opts Options) (*layout.File, error) {
	var read func(context.Context, io.Reader, maptable.Options) (*layout.Table, []string, error)
	file := &layout.File{}
	switch {
	case geojson.Recognize(head):
		file.Format, read = "geojson", geojson.Read
	case csv.Recognize(head):
		file.Format, read = "csv", csv.Read
	default:
		return nil, input.Errorf(ErrUnsupported, "the content is in no format that rectcheck reads: it starts with %q", maptable.Excerpt(head))
	}
	text, err := textfile.NewReader(src, opts.Encoding)
	if err != nil {
		return nil, err
	}
	table, warnings, err := read(ctx, text, tableOptions(src, opts))
	if err != nil {
		return nil, err
	}
	if text.Warning() != "" {
		warnings = append(warnings, text.Warning())
	}
	if table.Name == "" {
		table.Name = tableName(src.path)
	}
	file.Map, file.Warnings = &layout.Map{Tables: []*layout.Table{table}}, warnings
	return file, nil
}

// defaultTableName is for a table that neither its content nor a path names.
const defaultTableName = "features"

// tableName is the file's name without its extensions for format and compression.
func tableName(path string) string {
	name := filepath.Base(path)
	for slices.Contains([]string{".gz", ".zst"}, filepath.Ext(name)) {
		name = strings.TrimSuffix(name, filepath.Ext(name))
	}
	if name = strings.TrimSuffix(name, filepath.Ext(name)); name == "" || name == "-" {
		return defaultTableName
	}
	return name
}

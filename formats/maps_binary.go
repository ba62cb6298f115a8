package formats

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/rectcheck/rectcheck/formats/internal/flatgeobuf"
	"github.com/rectcheck/rectcheck/formats/internal/geopackage"
	"github.com/rectcheck/rectcheck/formats/internal/geoparquet"
	"github.com/rectcheck/rectcheck/formats/internal/shapefile"
	"github.com/rectcheck/rectcheck/internal/base/input"
	"github.com/rectcheck/rectcheck/internal/base/textfile"
	"github.com/rectcheck/rectcheck/internal/maps/crs"
	"github.com/rectcheck/rectcheck/layout"
)

// binaryMapReader returns the reader of content that starts with head, or nil.
func binaryMapReader(head []byte) func(context.Context, *source, Options) (*layout.File, error) {
	switch {
	case shapefile.Is(head):
		return readShapefile
	case geopackage.Is(head):
		return readGeoPackage
	case flatgeobuf.Is(head):
		return readFlatGeobuf
	case geoparquet.Is(head):
		return readGeoParquet
	case isZip(head):
		return readZip
	case shapefile.IsAttributes(head):
		return func(context.Context, *source, Options) (*layout.File, error) {
			return nil, input.Errorf(ErrUnsupported, "this is a Shapefile's attributes (.dbf): give the .shp")
		}
	}
	return nil
}

func mapFile(format string, warnings []string, tables ...*layout.Table) *layout.File {
	return &layout.File{Format: format, Map: &layout.Map{Tables: tables}, Warnings: warnings}
}

func readGeoPackage(ctx context.Context, src *source, opts Options) (*layout.File, error) {
	var tables []*layout.Table
	var warnings []string
	var err error
	if options := tableOptions(src, opts); src.file != nil {
		tables, warnings, err = geopackage.ReadFile(ctx, src.path, options)
	} else if data, readErr := io.ReadAll(src); readErr != nil {
		err = readErr
	} else {
		tables, warnings, err = geopackage.Read(ctx, data, options)
	}
	if err != nil {
		return nil, err
	}
	return mapFile("geopackage", warnings, tables...), nil
}

func readFlatGeobuf(_ context.Context, src *source, opts Options) (*layout.File, error) {
	table, warnings, err := flatgeobuf.Read(src, tableOptions(src, opts))
	if err != nil {
		return nil, err
	}
	table.Name = cmp.Or(table.Name, tableName(src.path))
	return mapFile("flatgeobuf", warnings, table), nil
}

func readGeoParquet(ctx context.Context, src *source, opts Options) (*layout.File, error) {
	options := tableOptions(src, opts)
	data := bytes.NewBuffer(make([]byte, 0, options.Size+bytes.MinRead))
	if _, err := data.ReadFrom(src); err != nil {
		return nil, err
	}
	table, warnings, err := geoparquet.Read(ctx, data.Bytes(), options)
	if err != nil {
		return nil, err
	}
	table.Name = tableName(src.path)
	return mapFile("geoparquet", warnings, table), nil
}

// companions returns the content of the file beside a main one that has another extension,
// or nil if there is none.
type companions func(extension string) ([]byte, error)

// onDisk finds the companions of a file that was opened by its path. They may be compressed as it is.
func onDisk(ctx context.Context, src *source, limits Limits) companions {
	stem, _, compression := splitName(src.path)
	return func(extension string) ([]byte, error) {
		if !src.onDisk {
			return nil, nil
		}
		for _, suffix := range []string{extension, strings.ToUpper(extension), extension + compression} {
			if data, err := readUnpacked(ctx, stem+suffix, limits); !errors.Is(err, fs.ErrNotExist) {
				return data, err
			}
		}
		return nil, nil
	}
}

func readUnpacked(ctx context.Context, path string, limits Limits) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, inFile(path, err)
	}
	defer func() { _ = file.Close() }() // nothing was written
	var src source
	defer src.release()
	if err := src.unpack(ctx, file, limits); err != nil {
		return nil, inFile(path, err)
	}
	data, err := io.ReadAll(src)
	if err != nil {
		return nil, inFile(path, err)
	}
	return data, nil
}

// projection reads the .prj, and returns a warning if there is one that means nothing.
func (find companions) projection() (system layout.CRS, warnings []string, err error) {
	data, err := find(".prj")
	if err != nil {
		return system, nil, err
	}
	text, _, err := textfile.Decode(data, "")
	if system = crs.Parse(string(text)); system.Code != "" && !system.Degrees && !system.Planar {
		return layout.CRS{}, []string{"the .prj is not well-known text, so the coordinate system is unknown"}, err
	}
	return system, nil, err
}

func readShapefile(ctx context.Context, src *source, opts Options) (*layout.File, error) {
	shapes, err := io.ReadAll(src)
	if err != nil {
		return nil, err
	}
	table, warnings, err := readShapes(ctx, shapes, onDisk(ctx, src, opts.Limits), opts)
	if err != nil {
		return nil, err
	}
	table.Name = tableName(src.path)
	return mapFile("shapefile", warnings, table), nil
}

func readShapes(ctx context.Context, shapes []byte, find companions, opts Options) (*layout.Table, []string, error) {
	index, indexErr := find(".shx")
	attributes, attributesErr := find(".dbf")
	codePage, codePageErr := find(".cpg")
	system, warnings, err := find.projection()
	if err := cmp.Or(indexErr, attributesErr, codePageErr, err); err != nil {
		return nil, nil, err
	}
	if attributes == nil {
		warnings = append(warnings, "no .dbf is beside the .shp, so the features have no attributes")
	}
	files := shapefile.Files{Shapes: shapes, Index: index, Attributes: attributes, CodePage: codePage}
	table, more, err := shapefile.Read(ctx, files, tableOptions(&source{}, opts))
	if err != nil {
		return nil, nil, err
	}
	table.CRS = system
	return table, append(warnings, more...), nil
}

// splitName cuts "a/b.shp.gz" into "a/b", ".shp" and ".gz".
func splitName(path string) (stem, format, compression string) {
	if extension := filepath.Ext(path); extension == ".gz" || extension == ".zst" {
		path, compression = strings.TrimSuffix(path, extension), extension
	}
	format = filepath.Ext(path)
	return strings.TrimSuffix(path, format), format, compression
}

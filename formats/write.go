package formats

import (
	"bufio"
	"context"
	"errors"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"

	"github.com/rectcheck/rectcheck/formats/internal/gds"
	"github.com/rectcheck/rectcheck/formats/internal/gdstext"
	"github.com/rectcheck/rectcheck/formats/internal/lay"
	"github.com/rectcheck/rectcheck/formats/internal/library"
	"github.com/rectcheck/rectcheck/formats/internal/recast"
	"github.com/rectcheck/rectcheck/internal/base/atomicfile"
	"github.com/rectcheck/rectcheck/internal/base/input"
	"github.com/rectcheck/rectcheck/layout"
)

// WriteOptions say what to write, and how.
type WriteOptions struct {
	// Format is "gds", "gds-text", "lay" or "geojson". WriteFile goes by the extension if it is empty.
	Format string
	// Top keeps only this cell of a chip, and those that it places.
	Top string
	// AllTops lets GeoJSON, which has no cells, hold several top cells on top of each other.
	AllTops bool
	// Layers, if any, keeps only these layers of a chip, or tables of a map.
	Layers []string
	// Sort orders a chip's cells and shapes, so that saving it again in another order changes nothing.
	Sort bool
}

// WriteFile is Write in place of the file at path, which stays as it was on failure.
// A path that ends in .gz or .zst is compressed.
func WriteFile(ctx context.Context, path string, file *layout.File, opts WriteOptions) (changes []string, err error) {
	name := strings.ToLower(filepath.Base(path))
	packing := filepath.Ext(name)
	if packing == ".gz" || packing == ".zst" {
		name = strings.TrimSuffix(name, packing)
	}
	if opts.Format == "" {
		if opts.Format = formatOf(filepath.Ext(name)); opts.Format == "" {
			return nil, inFile(path, input.Errorf(ErrUnsupported,
				"the extension is that of no format which can be written; use .gds, .txt (GDS text), .lay or .geojson, or give --format"))
		}
	}
	err = atomicfile.Write(path, func(w io.Writer) error {
		packer, err := pack(w, packing)
		if err != nil {
			return err
		}
		changes, err = Write(ctx, packer, file, opts)
		if closed := packer.Close(); err == nil {
			return closed
		}
		return err
	})
	return changes, err
}

func formatOf(extension string) string {
	switch extension {
	case ".gds", ".gds2", ".gdsii":
		return "gds"
	case ".txt", ".gdt", ".gdstxt":
		return "gds-text"
	case ".lay":
		return "lay"
	case ".geojson", ".json":
		return "geojson"
	default:
		return ""
	}
}

func pack(w io.Writer, extension string) (io.WriteCloser, error) {
	switch extension {
	case ".gz":
		return gzip.NewWriter(w), nil
	case ".zst":
		return zstd.NewWriter(w)
	default:
		return unpacked{w}, nil
	}
}

type unpacked struct{ io.Writer }

func (unpacked) Close() error { return nil }

// Write writes a file in another format, with its hierarchy and labels where the format has them.
// It returns what it had to drop or change, such as "dropped a property (3 times)".
// The same file and options always give the same bytes.
func Write(ctx context.Context, w io.Writer, file *layout.File, opts WriteOptions) (changes []string, err error) {
	opts.Format = strings.ToLower(opts.Format)
	if !slices.Contains([]string{"gds", "gds-text", "lay", "geojson"}, opts.Format) {
		return nil, input.Errorf(ErrUnsupported, "the format %q cannot be written; choose from gds, gds-text, lay, geojson", opts.Format)
	}
	out := bufio.NewWriterSize(writerFunc(func(p []byte) (int, error) {
		if err := ctx.Err(); err != nil {
			return 0, err
		}
		return w.Write(p)
	}), 1<<16)
	if file.Chip != nil {
		changes, err = writeChip(ctx, out, file.Chip, opts)
	} else {
		changes, err = writeMap(ctx, out, file.Map, opts)
	}
	if _, refused := errors.AsType[*Error](err); refused {
		return nil, inFile(file.Path, err)
	} else if err != nil {
		return nil, err
	}
	return changes, out.Flush()
}

type writerFunc func([]byte) (int, error)

func (f writerFunc) Write(p []byte) (int, error) { return f(p) }

func writeChip(ctx context.Context, w io.Writer, chip *layout.Chip, opts WriteOptions) ([]string, error) {
	wanted := slices.Repeat([]bool{len(opts.Layers) == 0}, len(chip.Layers))
	for _, name := range opts.Layers {
		found := chip.FindLayers(name)
		if found == nil {
			return nil, noLayer(name)
		}
		for _, layer := range found {
			wanted[layer] = true
		}
	}
	var top *layout.Cell
	var err error
	tops := chip.Tops()
	if opts.Top != "" || opts.Format == "geojson" && len(tops) > 1 && !opts.AllTops {
		if top, err = chip.Top(opts.Top); err != nil {
			return nil, input.From(err)
		}
		tops = []*layout.Cell{top}
	}
	plan := library.NewPlan(chip, top, wanted, opts.Sort)
	switch opts.Format {
	case "gds":
		err = gds.Write(w, plan)
	case "gds-text":
		err = gdstext.Write(w, plan)
	case "lay":
		err = lay.Write(w, plan)
	default:
		err = recast.Flatten(ctx, w, plan, tops)
	}
	return plan.Changes(), err
}

func writeMap(ctx context.Context, w io.Writer, m *layout.Map, opts WriteOptions) ([]string, error) {
	tables := m.Tables
	if len(opts.Layers) > 0 {
		tables = nil
	}
	for _, name := range opts.Layers {
		i := slices.IndexFunc(m.Tables, func(t *layout.Table) bool { return strings.EqualFold(t.Name, name) })
		if i < 0 {
			return nil, noLayer(name)
		}
		tables = append(tables, m.Tables[i])
	}
	switch {
	case opts.Top != "":
		return nil, input.Errorf(layout.ErrNoCell, "--top is for chips, and this is a map")
	case len(tables) == 0:
		return nil, input.Errorf(ErrUnsupported, "the map has no layers")
	case opts.Format == "geojson":
		return recast.Join(w, tables)
	}
	drawn, err := recast.Chip(tables)
	if err != nil {
		return nil, err
	}
	opts.Layers = nil
	changes, err := writeChip(ctx, w, drawn.Chip, opts)
	return append(drawn.Warnings, changes...), err
}

func noLayer(name string) error {
	return input.Errorf(ErrUnsupported, "there is no layer %q; \"rectcheck info\" lists the layers", name)
}

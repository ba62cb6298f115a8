package formats

import (
	"context"
	"io"
	"strings"

	"github.com/rectcheck/rectcheck/formats/internal/gds"
	"github.com/rectcheck/rectcheck/formats/internal/gdstext"
	"github.com/rectcheck/rectcheck/formats/internal/lay"
	"github.com/rectcheck/rectcheck/formats/internal/library"
	"github.com/rectcheck/rectcheck/formats/internal/oasis"
	"github.com/rectcheck/rectcheck/internal/base/input"
	"github.com/rectcheck/rectcheck/internal/base/pool"
	"github.com/rectcheck/rectcheck/internal/base/textfile"
	"github.com/rectcheck/rectcheck/layout"
)

// readContent hands the content to the reader of its format.
func readContent(ctx context.Context, src *source, opts Options) (*layout.File, error) {
	head, err := src.head()
	if err != nil {
		return nil, err
	}
	chip := library.Options{Limits: opts.Limits, AllowUndefined: opts.AllowUndefined, Top: opts.Top, Layers: opts.Layers}
	chip.Properties = input.WantedProperties(ctx)
	switch {
	case gds.Is(head):
		if !src.onDisk { // a read ahead could wait for ever
			return gds.Read(src, 1, chip)
		}
		return gds.Read(src, pool.Workers(opts.Jobs), chip)
	case oasis.Is(head):
		data, err := io.ReadAll(src)
		if err != nil {
			return nil, err
		}
		return oasis.Read(ctx, data, src.packed.size, chip)
	}
	if read := binaryMapReader(head); read != nil {
		return read(ctx, src, opts)
	}
	decoded, _, err := textfile.Decode(head, opts.Encoding)
	if err != nil {
		return nil, err
	}
	text := string(decoded)
	if len(head) < headSize && strings.TrimSpace(text) == "" {
		return nil, input.Malformed("the file is empty")
	}
	if err := input.Foreign(head, text); err != nil {
		return nil, err
	}
	switch {
	case gdstext.Is(text):
		return readText(gdstext.Read, src, opts.Encoding, chip)
	case lay.Is(text):
		return readText(lay.Read, src, opts.Encoding, chip)
	default:
		return readTextMap(ctx, src, decoded, opts)
	}
}

func readText(read func(io.Reader, library.Options) (*layout.File, error), src io.Reader, encoding string, opts library.Options) (*layout.File, error) {
	text, err := textfile.NewReader(src, encoding)
	if err != nil {
		return nil, err
	}
	file, err := read(text, opts)
	if err == nil && text.Warning() != "" {
		file.Warnings = append(file.Warnings, text.Warning())
	}
	return file, err
}

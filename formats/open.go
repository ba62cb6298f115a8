// Package formats reads chip layouts and map data, whatever their format, and writes them.
// The content decides the format, not the file's name. Any format may be compressed with gzip or zstd.
package formats

import (
	"context"
	"errors"
	"io"
	"io/fs"
	"os"

	"github.com/rectcheck/rectcheck/internal/base/input"
	"github.com/rectcheck/rectcheck/internal/maps/crs"
	"github.com/rectcheck/rectcheck/layout"
)

// Open reads a file whole; the path "-" is standard input. Its errors are of type *Error.
func Open(ctx context.Context, path string, opts Options) (*layout.File, error) {
	if path == "-" {
		return Read(ctx, os.Stdin, path, opts)
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, inFile(path, err)
	}
	defer func() { _ = file.Close() }() // nothing was written
	status, err := file.Stat()
	switch {
	case err != nil:
		return nil, inFile(path, err)
	case status.IsDir():
		return nil, inFile(path, input.Errorf(ErrUnsupported, "this is a folder, not a file"))
	case status.Mode().IsRegular():
		return readSource(ctx, file, source{path: path, file: file, onDisk: true}, opts)
	default:
		return Read(ctx, file, path, opts)
	}
}

// Read is Open for a stream. The name stands for its path in errors and reports.
func Read(ctx context.Context, r io.Reader, name string, opts Options) (*layout.File, error) {
	return readSource(ctx, r, source{path: name}, opts)
}

func readSource(ctx context.Context, r io.Reader, src source, opts Options) (*layout.File, error) {
	opts.Limits = input.WithDefaults(opts.Limits)
	defer src.release()
	if err := src.unpack(ctx, r, opts.Limits); err != nil {
		return nil, inFile(src.path, err)
	}
	file, err := readContent(ctx, &src, opts)
	if err != nil {
		return nil, inFile(src.path, err)
	}
	file.Path = src.path
	if file.Map != nil && opts.CRS != "" {
		system, err := crs.Asserted(opts.CRS)
		if err != nil {
			return nil, inFile(src.path, input.Errorf(ErrUnsupported, "%v", err))
		}
		for _, table := range file.Map.Tables {
			table.CRS = system
		}
	}
	return file, nil
}

func inFile(path string, err error) *Error {
	e := input.From(err)
	if system, ok := errors.AsType[*fs.PathError](e.Kind); ok && system.Path == path {
		e.Cause = system.Err.Error()
	}
	if e.Path == "" {
		e.Path = path
	}
	return e
}

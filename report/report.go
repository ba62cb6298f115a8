// Package report writes results for people and for other programs.
//
// A report holds no time and no trace of how the work was divided, so the same result always
// gives the same bytes. Text from an input file stays text in every format.
// docs/reports.md describes each of them.
package report

import (
	"context"
	"io"

	"github.com/rectcheck/rectcheck/drc"
	"github.com/rectcheck/rectcheck/internal/base/atomicfile"
	"github.com/rectcheck/rectcheck/internal/base/mirror"
	"github.com/rectcheck/rectcheck/internal/render/write"
	"github.com/rectcheck/rectcheck/internal/result"
)

// ErrFormat means that a name or an extension belongs to no format that can be written.
var ErrFormat = write.ErrFormat

// Options is how to write a report. The zero value suits a file.
type Options struct {
	Color bool // colour the text format for a terminal
	Stats bool // add the time of each stage to text and JSON
	// Examples is how many findings of each rule text and Markdown show; 0 means 10.
	Examples int
	Version  string // of the program, for SARIF
}

// Formats returns the names that Write takes.
func Formats() []string {
	return write.Formats()
}

// FormatOf returns the format that a file's extension stands for, in any letter case.
func FormatOf(path string) (string, error) {
	return write.FormatOf(path)
}

// Write streams a report to w. Any failure of w, such as a full disk or a closed pipe, is returned.
func Write(ctx context.Context, w io.Writer, formatName string, result *drc.Result, options Options) error {
	return write.Result(ctx, w, formatName, resultOf(result), write.Options(options))
}

// WriteFile writes a report in place of the file at path. If it fails or ctx ends first,
// the file stays as it was.
func WriteFile(ctx context.Context, path, formatName string, result *drc.Result, options Options) error {
	return atomicfile.Write(path, func(w io.Writer) error { return Write(ctx, w, formatName, result, options) })
}

// WriteHits streams the result of a query to w as "text", "json", "csv" or "geojson".
func WriteHits(ctx context.Context, w io.Writer, formatName string, result *drc.QueryResult, options Options) error {
	return write.Hits(ctx, w, formatName, queryOf(result), write.Options(options))
}

// WriteInfo writes a summary of a file as "text" or "json".
func WriteInfo(ctx context.Context, w io.Writer, formatName string, summary *drc.Summary, options Options) error {
	return write.Info(ctx, w, formatName, mirror.To[*result.Summary](summary), write.Options(options))
}

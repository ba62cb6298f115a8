// Package write holds the writers behind package report, one file for each format.
package write

import (
	"context"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/rectcheck/rectcheck/internal/result"
)

// ErrFormat means that a name or an extension belongs to no format that can be written.
var ErrFormat = errors.New("unknown report format")

// Options is how to write a report. The zero value suits a file.
type Options struct {
	Color bool // colour the text format for a terminal
	Stats bool // add the time of each stage to text and JSON
	// Examples is how many findings of each rule text and Markdown show; 0 means 10.
	Examples int
	Version  string // of the program, for SARIF
}

type format struct {
	name       string
	extensions []string
	write      func(*document)
	counts     bool // it shows a count without a list; the others would look clean
}

func allFormats() []format {
	return []format{
		{"text", []string{".txt", ".text", ".log"}, writeText, true},
		{"json", []string{".json"}, writeJSON, true},
		{"lyrdb", []string{".lyrdb"}, writeLyrdb, false},
		{"sarif", []string{".sarif", ".sarif.json"}, writeSARIF, false},
		{"junit", []string{".xml", ".junit"}, writeJUnit, true},
		{"markdown", []string{".md", ".markdown"}, writeMarkdown, true},
		{"geojson", []string{".geojson", ".geo.json"}, writeGeoJSON, false},
		{"geopackage", []string{".gpkg"}, writeGeoPackage, false},
		{"csv", []string{".csv"}, writeCSV, true},
		{"svg", []string{".svg"}, writeSVG, false},
		{"html", []string{".html", ".htm"}, writeHTML, false},
	}
}

// Formats returns the names that Result takes.
func Formats() []string {
	var names []string
	for _, f := range allFormats() {
		names = append(names, f.name)
	}
	return names
}

// FormatOf returns the format that a file's extension stands for, in any letter case.
func FormatOf(path string) (string, error) {
	var best string
	var known []string
	longest := 0
	for _, f := range allFormats() {
		known = append(known, f.extensions[0])
		for _, extension := range f.extensions {
			if len(extension) > longest && strings.HasSuffix(strings.ToLower(path), extension) {
				best, longest = f.name, len(extension)
			}
		}
	}
	if best == "" {
		return "", fmt.Errorf("%w: %s should end in one of %s", ErrFormat, filepath.Base(path), strings.Join(known, ", "))
	}
	return best, nil
}

// Result streams a report to w. Any failure of w, such as a full disk or a closed pipe, is returned.
func Result(ctx context.Context, w io.Writer, formatName string, r *result.Result, options Options) error {
	formats := allFormats()
	i := slices.IndexFunc(formats, func(f format) bool { return strings.EqualFold(f.name, formatName) })
	if i < 0 {
		return fmt.Errorf("%w %q: choose from %s", ErrFormat, formatName, strings.Join(Formats(), ", "))
	}
	if r.CountOnly && !formats[i].counts {
		return fmt.Errorf("%s needs the list of findings, which --count leaves out", formats[i].name)
	}
	d := &document{newOutput(ctx, w), r, options}
	formats[i].write(d)
	return d.close()
}

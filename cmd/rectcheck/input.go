package main

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/dustin/go-humanize"
	"github.com/urfave/cli/v2"

	"github.com/rectcheck/rectcheck/drc"
	"github.com/rectcheck/rectcheck/formats"
	"github.com/rectcheck/rectcheck/internal/base/pool"
	"github.com/rectcheck/rectcheck/internal/index/where"
	"github.com/rectcheck/rectcheck/internal/maps/crs"
	"github.com/rectcheck/rectcheck/internal/maps/dataset"
	"github.com/rectcheck/rectcheck/layout"
)

func readingFlags() []cli.Flag {
	const category = "Reading"
	return []cli.Flag{
		text(category, "encoding", "the encoding of text files, a `NAME` such as windows-1252 (default: detected)"),
		text(category, "crs", "take all maps to be in the coordinate system `CODE`, such as EPSG:25832, or local"),
		toggle(category, "allow-undefined", "go on, with a warning, if a placed cell is never defined"),
		text(category, "max-nesting", "refuse cells or brackets nested over `N` deep (default: 1000)"),
		text(category, "max-vertices", "refuse a shape of over `N` vertices (default: 10M)"),
		text(category, "max-shapes", "refuse a cell of over `N` shapes when flat (default: 10G)"),
		text(category, "max-bytes", "refuse content that unpacks to over `SIZE` (default: 256MiB and 100 times the packed size)"),
	}
}

func readingOptions(c *cli.Context) (formats.Options, error) {
	var failure error
	limit := func(name string) int64 {
		if !c.IsSet(name) {
			return 0
		}
		value, err := humanize.ParseBytes(c.String(name))
		if err != nil || value == 0 {
			failure = fmt.Errorf("--%s takes a positive number, such as 5000, 20M or 4GiB, not %q", name, c.String(name))
		}
		return int64(min(value, math.MaxInt64))
	}
	options := formats.Options{
		Top: c.String("top"), Encoding: c.String("encoding"), AllowUndefined: c.Bool("allow-undefined"), Jobs: max(0, c.Int("jobs")),
		CRS: c.String("crs"),
	}
	if options.CRS != "" {
		_, failure = crs.Asserted(options.CRS)
	}
	options.Limits = formats.Limits{
		Nesting: int(limit("max-nesting")), Vertices: int(limit("max-vertices")),
		Shapes: limit("max-shapes"), Bytes: limit("max-bytes"),
	}
	return options, failure
}

// selection is the part of a file that a command needs. A nil field keeps everything.
type selection struct {
	layers     func(layout.Layer) bool
	attributes func(string) bool
	tables     [][]string // for each file in turn, the names of the tables to read; none means all
}

// readBy is what the rules of a deck read.
func readBy(c *cli.Context, deck *drc.Deck) selection {
	named := namedAttributes(c)
	return selection{
		layers:     onlyLayers(deck.Layers()),
		attributes: func(name string) bool { return named(name) || deck.Reads(name) },
		tables:     slices.Repeat([][]string{deck.Layers()}, c.NArg()),
	}
}

// tablesOf returns a filter for the tables of a file, or nil for all.
func (s selection) tablesOf(file int) func(string) bool {
	if file >= len(s.tables) || len(s.tables[file]) == 0 {
		return nil
	}
	return func(name string) bool { return dataset.FindName(s.tables[file], name) >= 0 }
}

// onlyLayers returns a filter for the layers that the names stand for; without names it is nil.
// A layer without numbers is kept, since another file may give it some.
func onlyLayers(names []string) func(layout.Layer) bool {
	if len(names) == 0 {
		return nil
	}
	return func(layer layout.Layer) bool { return layer.Number < 0 || slices.ContainsFunc(names, layer.Matches) }
}

// onlyNumberedLayers keeps all layers if one is given by name, which another file may know only by number.
func onlyNumberedLayers(names []string) func(layout.Layer) bool {
	if slices.ContainsFunc(names, func(name string) bool { return layout.ParseLayer(name).Number < 0 }) {
		return nil
	}
	return onlyLayers(names)
}

// namedAttributes returns a filter for the attributes that the flags name.
func namedAttributes(c *cli.Context) func(string) bool {
	names := slices.Concat(c.StringSlice("same"), c.StringSlice("different"),
		[]string{strings.TrimSpace(c.String("id-field")), strings.TrimSpace(c.String("other-id-field"))})
	// The search reports a bad condition.
	conditions, _ := where.ParseAll(slices.Concat(c.StringSlice("where"), c.StringSlice("other-where")))
	return func(name string) bool { return dataset.FindName(names, name) >= 0 || where.Mentions(conditions, name) }
}

// inputs is the files that a command has read.
type inputs struct {
	files   []*layout.File
	seconds float64
}

// open reads the files side by side. Other reading, such as that of a baseline, can go on meanwhile.
func open(c *cli.Context, t *terminal, paths []string, wanted selection, meanwhile ...func() error) (inputs, error) {
	options, err := readingOptions(c)
	if err != nil {
		return inputs{}, err
	}
	if first := slices.Index(paths, "-"); first >= 0 && slices.Contains(paths[first+1:], "-") {
		return inputs{}, errors.New("only one of the files can be standard input")
	}
	options.Layers, options.Attributes = wanted.layers, wanted.attributes
	t.begin("reading")
	start := time.Now()
	files := make([]*layout.File, len(paths))
	err = pool.Run(c.Context, options.Jobs, len(paths)+len(meanwhile), func(_, job int) (err error) {
		if job >= len(paths) {
			return meanwhile[job-len(paths)]()
		}
		own := options
		own.Tables = wanted.tablesOf(job)
		files[job], err = formats.Open(c.Context, paths[job], own)
		return err
	})
	return inputs{files, time.Since(start).Seconds()}, err
}

package main

import (
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/rectcheck/rectcheck/drc"
	"github.com/rectcheck/rectcheck/report"
)

func queryFormats() []string { return []string{"text", "json", "csv", "geojson"} }

func queryCommand(t *terminal) *cli.Command {
	return &cli.Command{
		Name:      "query",
		Usage:     "find shapes, labels and features by window and by attribute",
		ArgsUsage: "FILE",
		Description: `Examples:
  rectcheck query chip.gds --window -5,0,5,9 --layer 68/20
  rectcheck query buildings.geojson --where built=1950..1970 --where height=20.. --where name=A..G
  rectcheck query boxes.csv --windows windows.csv --count`,
		Flags: slices.Concat([]cli.Flag{
			text(ownFlags, "window", "find what shares interior with the box `X1,Y1,X2,Y2`"),
			text(ownFlags, "windows", "answer a query for each row of `FILE`"),
			layerFlag(), whereFlag(), idFieldFlag(), boxesFlag(),
			toggle(ownFlags, "touching", "also find what only touches the window"),
			countFlag(), maxFindingsFlag(),
			toggle(outputFlags, "count-each", "give a count for each row of --windows, without the list"),
		}, topFlags(), formatFlags(queryFormats()), readingFlags(), searchFlags(boxIndexes+"; for --where, "+pointIndexes)),
		Action: func(c *cli.Context) error { return query(c, t) },
	}
}

func query(c *cli.Context, t *terminal) error {
	if err := wantFiles(c, 1, 1); err != nil {
		return err
	}
	options, err := queryOptions(c, t)
	if err != nil {
		return err
	}
	plan, err := planOutputs(c, queryFormats())
	if err != nil {
		return err
	}
	paths, wanted := c.Args().Slice(), selection{layers: onlyNumberedLayers(options.Layers)}
	wanted.tables = [][]string{options.Layers}
	if c.IsSet("windows") { // its rows can name any attribute
		paths = append(paths, c.String("windows"))
	} else if options.CountOnly {
		wanted.attributes = namedAttributes(c)
	}
	read, err := open(c, t, paths, wanted)
	if err != nil {
		return err
	}
	if c.IsSet("windows") {
		options.Queries = read.files[1]
	}
	t.begin("searching")
	result, err := drc.Query(c.Context, read.files[0], options)
	if err != nil {
		return err
	}
	t.warn(result.Warnings...)
	result.Seconds.Read += read.seconds
	return plan.write(t, func(w io.Writer, format string) error {
		return report.WriteHits(c.Context, w, format, result, reportOptions(c, w))
	})
}

func queryOptions(c *cli.Context, t *terminal) (options drc.QueryOptions, err error) {
	options = drc.QueryOptions{
		Layers: c.StringSlice("layer"), Where: c.StringSlice("where"), IDField: c.String("id-field"),
		Touching: c.Bool("touching"), Boxes: c.Bool("boxes"), CountEach: c.Bool("count-each"),
	}
	if c.IsSet("window") {
		for field := range strings.SplitSeq(c.String("window"), ",") {
			value, err := strconv.ParseFloat(strings.TrimSpace(field), 64)
			if err != nil {
				return options, fmt.Errorf("--window takes numbers, as in X1,Y1,X2,Y2, not %q", c.String("window"))
			}
			options.Window = append(options.Window, value)
		}
	}
	options.Options, err = commonOptions(c, t)
	return options, err
}

package main

import (
	"io"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/rectcheck/rectcheck/drc"
	"github.com/rectcheck/rectcheck/report"
)

func infoFormats() []string { return []string{"text", "json"} }

func infoCommand(t *terminal) *cli.Command {
	return &cli.Command{
		Name:      "info",
		Usage:     "list the top cells and layers of a chip, or the tables of a map",
		ArgsUsage: "FILE",
		Description: `Examples:
  rectcheck info chip.gds
  rectcheck info chip.oas --top sram --area --format json`,
		Flags: slices.Concat([]cli.Flag{toggle(ownFlags, "area", "also measure the area of each merged layer")},
			topFlags(), formatFlags(infoFormats()), readingFlags(), searchFlags(boxIndexes)),
		Action: func(c *cli.Context) error { return info(c, t) },
	}
}

func info(c *cli.Context, t *terminal) error {
	if err := wantFiles(c, 1, 1); err != nil {
		return err
	}
	options, err := commonOptions(c, t)
	if err != nil {
		return err
	}
	plan, err := planOutputs(c, infoFormats())
	if err != nil {
		return err
	}
	read, err := open(c, t, c.Args().Slice(), selection{attributes: namedAttributes(c)})
	if err != nil {
		return err
	}
	t.begin("measuring")
	summary, err := drc.Info(c.Context, read.files[0], drc.InfoOptions{Options: options, Area: c.Bool("area")})
	if err != nil {
		return err
	}
	t.warn(summary.Warnings...)
	summary.Seconds.Read += read.seconds
	return plan.write(t, func(w io.Writer, format string) error {
		return report.WriteInfo(c.Context, w, format, summary, reportOptions(c, w))
	})
}

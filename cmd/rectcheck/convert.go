package main

import (
	"cmp"
	"io"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/rectcheck/rectcheck/formats"
	"github.com/rectcheck/rectcheck/layout"
)

func convertCommand(t *terminal) *cli.Command {
	return &cli.Command{
		Name:      "convert",
		Usage:     "write a file as GDSII, GDS text, .lay or GeoJSON",
		ArgsUsage: "IN [OUT]",
		Description: `The extension of OUT picks the format: .gds, .txt, .lay or .geojson, and then perhaps .gz or .zst.
Without OUT, or with "-", it writes to standard output: a chip as .lay, a map as GeoJSON.

Examples:
  rectcheck convert chip.oas chip.gds
  rectcheck convert chip.gds --top sram --layer 68/20 --sort`,
		Flags: slices.Concat([]cli.Flag{
			layerFlag(),
			text(outputFlags, "format", "write the format `NAME`: gds, gds-text, lay or geojson", "f"),
			toggle(outputFlags, "sort", "put cells and shapes in a fixed order, so that git shows only real changes"),
		}, topFlags(), readingFlags()),
		Action: func(c *cli.Context) error { return convert(c, t) },
	}
}

func convert(c *cli.Context, t *terminal) error {
	if err := wantFiles(c, 1, 2); err != nil {
		return err
	}
	in, out := c.Args().Get(0), c.Args().Get(1)
	toFile := out != "" && out != "-"
	if toFile {
		if err := checkTarget(out, []string{in}); err != nil {
			return err
		}
	}
	read, err := open(c, t, []string{in}, selection{tables: [][]string{c.StringSlice("layer")}})
	if err != nil {
		return err
	}
	file := read.files[0]
	t.warn(file.Warnings...)
	options := formats.WriteOptions{
		Format: c.String("format"), Top: c.String("top"), AllTops: c.Bool("all-tops"),
		Layers: c.StringSlice("layer"), Sort: c.Bool("sort"),
	}
	var changes []string
	if toFile {
		t.begin("writing")
		err = t.tidily(func() (err error) { changes, err = formats.WriteFile(c.Context, out, file, options); return err })
	} else {
		options.Format = cmp.Or(options.Format, textFormatOf(file))
		err = t.stream(func(w io.Writer) (err error) { changes, err = formats.Write(c.Context, w, file, options); return err })
	}
	t.warn(changes...)
	return err
}

func textFormatOf(file *layout.File) string {
	if file.Chip != nil {
		return "lay"
	}
	return "geojson"
}

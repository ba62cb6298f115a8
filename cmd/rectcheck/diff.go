package main

import (
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/rectcheck/rectcheck/drc"
)

func diffCommand(t *terminal) *cli.Command {
	return &cli.Command{
		Name:      "diff",
		Usage:     "list what was added and removed between two chips or two maps",
		ArgsUsage: "OLD NEW",
		Description: `Examples:
  rectcheck diff old.gds new.oas --layer 68/20
  rectcheck diff old.geojson new.geojson --id-field parcel_id`,
		Flags: slices.Concat([]cli.Flag{
			layerFlag(), idFieldFlag(), countFlag(),
			toggle(ownFlags, "labels", "also report the labels of chips that differ"),
		},
			topFlags(), verdictFlags(), readingFlags(), runFlags()),
		Action: func(c *cli.Context) error { return diff(c, t) },
	}
}

func diff(c *cli.Context, t *terminal) error {
	if err := wantFiles(c, 2, 2); err != nil {
		return err
	}
	v, err := newVerdict(c, t)
	if err != nil {
		return err
	}
	layers := c.StringSlice("layer")
	wanted := selection{layers: onlyNumberedLayers(layers), tables: [][]string{layers, layers}}
	if err := v.open(c.Args().Slice(), wanted); err != nil {
		return err
	}
	t.begin("comparing")
	return v.deliver(drc.Diff(c.Context, v.files[0], v.files[1], drc.DiffOptions{
		Options: v.options, Layers: layers, IDField: c.String("id-field"), Labels: c.Bool("labels"),
	}))
}

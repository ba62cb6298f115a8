package main

import (
	"cmp"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/rectcheck/rectcheck/drc"
)

func overlapsCommand(t *terminal) *cli.Command {
	return &cli.Command{
		Name:      "overlaps",
		Usage:     "find the shapes that overlap, in one file or between two",
		ArgsUsage: "FILE [OTHER]",
		Description: `Examples:
  rectcheck overlaps chip.gds --layer 236/0
  rectcheck overlaps parcels.shp --id-field parcel_id --tolerance 5cm --gaps --output faults.geojson
  rectcheck overlaps buildings.geojson flood.gpkg --where height=20..`,
		Flags: slices.Concat([]cli.Flag{
			layerFlag(), whereFlag(), idFieldFlag(), boxesFlag(), countFlag(),
			text(ownFlags, "against", "pair the shapes with those of `LAYER`, not with each other"),
			toggle(ownFlags, "touching", "also report shapes that only touch"),
			toggle(ownFlags, "gaps", "on a map, also report holes that neighbours enclose"),
			text(ownFlags, "min-area", "drop overlaps smaller than `AREA`, such as 0.5 or 2m2"),
			text(ownFlags, "tolerance", "drop overlaps thinner than `DISTANCE`, such as 0.01 or 5cm"),
			text(ownFlags, "min-share", "drop overlaps under a `SHARE` of the smaller feature, such as 0.1 or 10%"),
			texts(ownFlags, "same", "keep pairs that agree in the attribute `NAME`; repeatable"),
			texts(ownFlags, "different", "keep pairs that differ in the attribute `NAME`; repeatable"),
			texts(ownFlags, "other-where", "a `CONDITION` for the second side, in place of --where; repeatable"),
			text(ownFlags, "other-id-field", "name the second side's features by the attribute `NAME`"),
			toggle(ownFlags, "flat", "compare a table's boxes in x and y alone"),
		}, topFlags(), verdictFlags(), readingFlags(), runFlags()),
		Action: func(c *cli.Context) error { return overlaps(c, t) },
	}
}

func overlaps(c *cli.Context, t *terminal) error {
	if err := wantFiles(c, 1, 2); err != nil {
		return err
	}
	v, err := newVerdict(c, t)
	if err != nil {
		return err
	}
	layers := c.StringSlice("layer")
	wanted := selection{attributes: namedAttributes(c), tables: pairedTables(c)}
	if len(layers) > 0 {
		wanted.layers = onlyNumberedLayers(append([]string{cmp.Or(c.String("against"), layers[0])}, layers...))
	}
	if err := v.open(c.Args().Slice(), wanted); err != nil {
		return err
	}
	options := drc.OverlapOptions{
		Options: v.options, Layers: layers, Against: c.String("against"), Where: c.StringSlice("where"),
		Touching: c.Bool("touching"), Boxes: c.Bool("boxes"), Gaps: c.Bool("gaps"),
		MinArea: c.String("min-area"), Tolerance: c.String("tolerance"), IDField: c.String("id-field"),
		OtherIDField: c.String("other-id-field"),
		Same:         c.StringSlice("same"), Different: c.StringSlice("different"),
		MinShare: c.String("min-share"), Flat: c.Bool("flat"),
	}
	if c.IsSet("other-where") {
		options.OtherWhere = c.StringSlice("other-where")
	}
	t.begin("searching")
	if len(v.files) == 2 {
		return v.deliver(drc.OverlapsBetween(c.Context, v.files[0], v.files[1], options))
	}
	return v.deliver(drc.Overlaps(c.Context, v.files[0], options))
}

// pairedTables lists the tables that the search reads in each file.
func pairedTables(c *cli.Context) [][]string {
	layers, against := c.StringSlice("layer"), c.String("against")
	switch {
	case against == "":
		return [][]string{layers, layers}
	case c.NArg() == 1 && len(layers) > 0:
		return [][]string{append([]string{against}, layers...)}
	}
	return [][]string{layers, {against}}
}

package main

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/rectcheck/rectcheck/drc"
)

// Help sorts categories by name and shows flags without one first.
const (
	ownFlags    = ""
	gateFlags   = "Gate"
	outputFlags = "Output"
	workFlags   = "Work"
)

const (
	boxIndexes   = "mdinterval, trie2k"
	pointIndexes = "kdtree, rangetree, pyramid, pkd, pkdplus"
)

func text(category, name, usage string, aliases ...string) cli.Flag {
	return &cli.StringFlag{Category: category, Name: name, Usage: usage, Aliases: aliases}
}

func texts(category, name, usage string, aliases ...string) cli.Flag {
	return &cli.StringSliceFlag{Category: category, Name: name, Usage: usage, Aliases: aliases, KeepSpace: true}
}

func toggle(category, name, usage string, aliases ...string) cli.Flag {
	return &cli.BoolFlag{Category: category, Name: name, Usage: usage, Aliases: aliases, DisableDefaultText: true}
}

func number(category, name, usage, byDefault string, aliases ...string) cli.Flag {
	return &cli.IntFlag{Category: category, Name: name, Usage: usage, DefaultText: byDefault, Aliases: aliases, Base: 10}
}

func layerFlag() cli.Flag {
	return texts(ownFlags, "layer", "look only at `LAYER`, such as 68/20, a name or a table; repeatable")
}

func whereFlag() cli.Flag {
	return texts(ownFlags, "where", "keep what meets `NAME=LOW..HIGH`, NAME=A,B or NAME!=A; repeatable")
}

func idFieldFlag() cli.Flag {
	return text(ownFlags, "id-field", "name a map's features by the attribute `NAME`")
}

func boxesFlag() cli.Flag {
	return toggle(ownFlags, "boxes", "judge bounding boxes in place of the shapes")
}

func countFlag() cli.Flag { return toggle(outputFlags, "count", "give the counts without the list") }

func maxFindingsFlag() cli.Flag {
	return number(outputFlags, "max-findings", "list only the first `N`; the counts stay whole", "all")
}

func topFlags() []cli.Flag {
	return []cli.Flag{
		text(ownFlags, "top", "look at this `CELL` of a chip"),
		toggle(ownFlags, "all-tops", "look at every top cell"),
	}
}

func jobsFlag() cli.Flag {
	return number(workFlags, "jobs", "use `N` workers", "one for each core", "j")
}

func searchFlags(indexes string) []cli.Flag {
	return []cli.Flag{
		jobsFlag(),
		text(workFlags, "index", "search with the structure `NAME`: "+indexes+" (default: the fastest)"),
		&cli.Float64Flag{Category: workFlags, Name: "tile", Usage: "divide a chip into tiles of `SIZE` µm", DefaultText: "chosen for the chip"},
	}
}

// runFlags are those of the commands that can be sharded.
func runFlags() []cli.Flag {
	return append(searchFlags(boxIndexes),
		toggle(gateFlags, "allow-empty", "go on, with a warning, if there is no shape to judge"),
		toggle(workFlags, "no-reuse", "work through repeated content each time it occurs"),
		text(workFlags, "shard", "do share `I/N` of the work, I from 0, and write a part for merge"))
}

// commonOptions reads the flags that all searches share. One that a command lacks reads as zero.
func commonOptions(c *cli.Context, t *terminal) (drc.Options, error) {
	options := drc.Options{
		Top: c.String("top"), AllTops: c.Bool("all-tops"),
		Jobs: c.Int("jobs"), Index: c.String("index"), Tile: c.Float64("tile"), NoReuse: c.Bool("no-reuse"),
		CountOnly: c.Bool("count"), MaxFindings: c.Int("max-findings"),
		WriteBaseline: c.String("write-baseline"), AllowEmpty: c.Bool("allow-empty"),
		Progress: t.advance,
	}
	if c.IsSet("max-findings") && options.MaxFindings == 0 {
		options.CountOnly = true
	}
	var err error
	if c.IsSet("shard") {
		options.Shard, err = parseShard(c.String("shard"))
	}
	return options, err
}

func parseShard(value string) (drc.Shard, error) {
	first, second, _ := strings.Cut(value, "/")
	index, indexErr := strconv.Atoi(first)
	count, countErr := strconv.Atoi(second)
	if indexErr != nil || countErr != nil || index < 0 || index >= count {
		return drc.Shard{}, fmt.Errorf("--shard takes I/N with I from 0 to N-1, such as 0/4, not %q", value)
	}
	return drc.Shard{Index: index, Count: count}, nil
}

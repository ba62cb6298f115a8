package main

import (
	"fmt"
	"math"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/rectcheck/rectcheck/drc"
	"github.com/rectcheck/rectcheck/internal/result/digest"
)

func mergeCommand(t *terminal) *cli.Command {
	return &cli.Command{
		Name:      "merge",
		Usage:     "join the parts of a sharded run into its reports and its verdict",
		ArgsUsage: "PART...",
		Description: `Takes one part for each shard. Only the HTML and SVG reports need the input file, to draw it.

Example:
  rectcheck check chip.gds --rules sky130 --shard 0/2 --output part0.json
  rectcheck check chip.gds --rules sky130 --shard 1/2 --output part1.json
  rectcheck merge part0.json part1.json --output report.html`,
		Flags:  slices.Concat(verdictFlags(), []cli.Flag{countFlag(), jobsFlag()}, readingFlags()),
		Action: func(c *cli.Context) error { return merge(c, t) },
	}
}

func merge(c *cli.Context, t *terminal) error {
	if err := wantFiles(c, 1, math.MaxInt); err != nil {
		return err
	}
	v, err := newVerdict(c, t)
	if err != nil {
		return err
	}
	if err := v.readGate(); err != nil {
		return err
	}
	t.begin("merging")
	result, err := drc.Merge(c.Context, c.Args().Slice(), v.options)
	if err != nil {
		return err
	}
	defer result.Close()
	for i, input := range result.Inputs {
		for _, file := range v.outputs.files {
			if err := checkTarget(file.path, []string{input.Path}); err != nil {
				return err
			}
		}
		if v.outputs.draws() {
			reopen(c, t, &result.Inputs[i])
		}
	}
	return v.deliver(result, nil)
}

// reopen reads an input for a picture, if it is still the file that the shards read.
func reopen(c *cli.Context, t *terminal, input *drc.Input) {
	if input.SHA256 == "" || digest.Path(input.Path) != input.SHA256 {
		t.warn(fmt.Sprintf("only the findings are drawn, since %s is not at hand as the shards read it", input.Path))
		return
	}
	read, err := open(c, t, []string{input.Path}, selection{})
	if err != nil {
		t.warn(fmt.Sprintf("only the findings are drawn: %v", err))
		return
	}
	input.File = read.files[0]
}

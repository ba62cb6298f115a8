package main

import (
	"fmt"
	"io"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/rectcheck/rectcheck/drc"
	"github.com/rectcheck/rectcheck/report"
)

// verdictFlags act on finished findings, so in a sharded run they belong to the merge.
func verdictFlags() []cli.Flag {
	return append(formatFlags(report.Formats()),
		maxFindingsFlag(),
		text(gateFlags, "baseline", "report only findings that the baseline `FILE` does not accept"),
		text(gateFlags, "write-baseline", "accept all findings, in the baseline `FILE`"),
		text(gateFlags, "waivers", "excuse the findings that the waivers in `FILE` cover"),
		toggle(gateFlags, "fail-on-warnings", "exit with 1 for warnings too", "strict"))
}

// verdict is what check, overlaps, diff and merge share: from flags to reports and an exit code.
type verdict struct {
	c       *cli.Context
	t       *terminal
	options drc.Options
	outputs outputs
	inputs
}

func newVerdict(c *cli.Context, t *terminal) (v *verdict, err error) {
	v = &verdict{c: c, t: t}
	if v.options, err = commonOptions(c, t); err != nil {
		return nil, err
	}
	if c.IsSet("shard") {
		v.outputs, err = planPart(c)
	} else {
		v.outputs, err = planOutputs(c, report.Formats())
	}
	return v, err
}

func planPart(c *cli.Context) (outputs, error) {
	for _, name := range []string{"baseline", "write-baseline", "waivers", "fail-on-warnings", "max-findings"} {
		if c.IsSet(name) {
			return outputs{}, fmt.Errorf("--%s needs all the findings: give it to merge, not to a shard", name)
		}
	}
	var plan outputs
	asked := []string{strings.ToLower(c.String("format"))}
	for _, path := range outputPaths(c) {
		format, _ := report.FormatOf(path) // any other extension will do
		asked = append(asked, format)
		plan.files = append(plan.files, outputFile{path, "json"})
	}
	for _, format := range asked {
		if format != "" && format != "json" {
			return plan, fmt.Errorf("a shard writes a part in JSON; ask merge for the %s report", format)
		}
	}
	if len(plan.files) == 0 {
		plan.stdout = "json"
	}
	return plan, checkTargets(c)
}

// open reads the files, and meanwhile the waivers and the baseline.
func (v *verdict) open(paths []string, wanted selection) (err error) {
	if v.outputs.draws() {
		wanted.layers = nil
	}
	v.inputs, err = open(v.c, v.t, paths, wanted, v.readGate)
	return err
}

func (v *verdict) readGate() (err error) {
	if path := v.c.String("waivers"); path != "" {
		var warnings []string
		if v.options.Waivers, warnings, err = drc.ReadWaivers(path); err != nil {
			return err
		}
		v.t.warn(warnings...)
	}
	if path := v.c.String("baseline"); path != "" {
		v.options.Baseline, err = drc.ReadBaseline(path)
	}
	return err
}

// deliver writes a result everywhere and closes it. A shard has no verdict, so it exits with 0.
func (v *verdict) deliver(result *drc.Result, err error) error {
	if err != nil {
		return err
	}
	defer result.Close()
	v.t.warn(result.Warnings...)
	if v.c.IsSet("shard") {
		return v.outputs.write(v.t, func(w io.Writer, _ string) error { return result.WritePart(v.c.Context, w) })
	}
	result.Seconds.Read += v.seconds
	if v.c.Bool("fail-on-warnings") {
		for i := range result.Rules {
			result.Rules[i].Warning = false
		}
	}
	err = v.outputs.write(v.t, func(w io.Writer, format string) error {
		return report.Write(v.c.Context, w, format, result, reportOptions(v.c, w))
	})
	if err == nil && result.Failed() {
		return errFindings
	}
	return err
}

package gate

import (
	"cmp"
	"fmt"
	"math"
	"os"
	"slices"
	"strings"

	"github.com/rectcheck/rectcheck/internal/base/fault"
	"github.com/rectcheck/rectcheck/internal/result"
	"github.com/rectcheck/rectcheck/internal/result/baseline"
)

// Baseline is a list of accepted findings. Any number of runs may use it, also at once.
type Baseline struct {
	path    string
	file    *baseline.File
	warning string
}

// ReadBaseline reads a file that Options.WriteBaseline made. One that is damaged or of a
// newer version gives ErrBaseline.
func ReadBaseline(path string) (*Baseline, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, fmt.Errorf("cannot read the baseline: %w", err)
	}
	file, warning, err := baseline.Parse(data)
	if err != nil {
		return nil, fault.Errorf(fault.ErrBaseline, "%s: %w", path, err)
	}
	return &Baseline{path, file, warning}, nil
}

// pairing matches the findings of one result with the entries of one baseline.
type pairing struct {
	*baseline.Matcher
	ran      map[string]bool // the rules of a partial run; otherwise nil
	byID     bool
	table    string // what the baseline calls the result's only table; empty if names must agree
	current  baseline.Entry
	warnings []string
}

func (b *Baseline) pair(r *result.Result) (*pairing, error) {
	if b.file.Command != r.Command {
		return nil, fault.Errorf(fault.ErrBaseline, "%s is a baseline of `rectcheck %s`, not of `rectcheck %s`", b.path, b.file.Command, r.Command)
	}
	p := &pairing{byID: strings.EqualFold(b.file.IDField, r.IDField), table: b.onlyTable(r)}
	p.Matcher = b.file.Matcher(p.byID)
	if b.warning != "" {
		p.warnings = append(p.warnings, b.path+": "+b.warning)
	}
	if b.file.HasVersion1() {
		p.warnings = append(p.warnings, b.path+" has entries of version 1, which go by their box alone and can let a new fault pass; "+
			"to renew them, repeat a run that passes with --write-baseline "+b.path)
	}
	if !p.byID && b.file.IDField != "" {
		p.warnings = append(p.warnings, fmt.Sprintf("%s was written with --id-field %s; without that, its entries are matched by place", b.path, b.file.IDField))
	}
	if r.Partial {
		p.ran = map[string]bool{}
		for _, rule := range r.Rules {
			p.ran[rule.ID] = true
		}
	}
	return p, nil
}

// onlyTable lets a map of one table change its name, as it does with its file's name or format.
func (b *Baseline) onlyTable(r *result.Result) string {
	entries := b.file.Entries
	if r.DBU != 0 || r.Command == "check" || r.Partial || len(r.Rules) != 1 || len(entries) == 0 ||
		entries[0].Rule != entries[len(entries)-1].Rule {
		return ""
	}
	return entries[0].Rule
}

// probe puts an entry in the baseline's terms. The result is valid until the next call.
func (p *pairing) probe(e baseline.Entry) *baseline.Entry {
	if !p.byID {
		e.A, e.B = "", ""
	}
	if p.table != "" {
		e.Rule = p.table
	}
	p.current = e
	return &p.current
}

// inScope reports whether the run looked for the entry's finding.
func (p *pairing) inScope(e *baseline.Entry) bool { return p.ran == nil || p.ran[e.Rule] }

// entryOf leaves out cells, placements, positions in the file and which shape came first.
func entryOf(r *result.Result, f *result.Finding) baseline.Entry {
	e := baseline.Entry{
		Rule: f.Rule, Top: f.Top, Content: f.Content + f.Reason, Box: f.Box, Marker: baseline.MarkerOf(f),
		Measured: f.Measured, Required: f.Required,
	}
	if f.Kind == "" {
		return e
	}
	e.Kind, e.Measured, e.Required = f.Kind, cmp.Or(f.Volume, f.Area), 0
	if slices.Contains([]string{"partial", "contains", "within", "duplicate", "touching"}, f.Kind) {
		e.Kind = "overlap"
	}
	switch {
	case r.IDField == "" || r.Command == "diff" || f.A == nil || f.A.ID == "":
	case f.B == nil:
		e.A = f.A.ID
	case f.B.ID != "":
		e.A, e.B = f.A.ID, f.B.ID
		if e.A > e.B && len(r.Inputs) < 2 && f.A.Layer == f.B.Layer {
			e.A, e.B = e.B, e.A
		}
	}
	return e
}

func leewayOf(r *result.Result, rule *result.RuleSummary, f *result.Finding) baseline.Leeway {
	leeway := baseline.Leeway{Parts: partsOf(rule, f), Measure: measureOf(rule)}
	if rule.Kind == "overlap" || !slanted(f) {
		return leeway
	}
	width, height := f.Box[2]-f.Box[0], f.Box[3]-f.Box[1]
	switch leeway.Grid = r.DBU; rule.Unit {
	case "µm":
		leeway.Slack = r.DBU
	case "µm²":
		leeway.Slack = r.DBU * (width + height)
	case "°":
		leeway.Slack = math.Atan2(r.DBU, max(width, height)) * 180 / math.Pi
	}
	return leeway
}

func slanted(f *result.Finding) bool {
	lines := slices.Concat(f.Outline...)
	for _, edge := range f.Edges {
		lines = append(lines, edge[:])
	}
	for _, line := range lines {
		for i := 1; i < len(line); i++ {
			if line[i-1][0] != line[i][0] && line[i-1][1] != line[i][1] {
				return true
			}
		}
	}
	return false
}

// partsOf allows a part only where it is known to be the lesser fault. That is not known of a
// script's polygon or edge, which may have been selected for being too small.
func partsOf(rule *result.RuleSummary, f *result.Finding) baseline.Parts {
	switch {
	case rule.Kind == "diff", f.Volume != 0: // a marker lacks the further axes
		return baseline.NoPart
	case f.Kind != "":
		return baseline.OnePart
	case len(f.Edges) == 2 && rule.Kind != "size", slices.Contains([]string{"forbidden", "enclosure", "angle"}, rule.Kind):
		return baseline.AnyPart
	}
	return baseline.NoPart
}

func measureOf(rule *result.RuleSummary) baseline.Measure {
	switch rule.Kind {
	case "diff":
		return baseline.Exact
	case "width", "space", "separation", "enclosure", "end_enclosure", "size":
		return baseline.Length
	case "area", "hole_area":
		return baseline.Area
	}
	return baseline.Other
}

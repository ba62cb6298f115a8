package drc

import (
	"iter"
	"slices"

	"github.com/rectcheck/rectcheck/internal/result/baseline"
)

// Gate is what waivers and a baseline took out of a result.
type Gate struct {
	Waived []int64 // for each of the result's Waivers, the findings that it was the first to excuse

	Baseline string       // the path of the baseline that was applied; empty if there was none
	Accepted int64        // findings that it accepted
	Stale    []StaleEntry // its entries that accepted nothing

	Written        string // the path of the baseline that was written; empty if there was none
	WrittenEntries int64
}

// WaivedTotal is the number of findings that waivers excused.
func (g *Gate) WaivedTotal() (total int64) {
	for _, n := range g.Waived {
		total += n
	}
	return total
}

// StaleEntry is an accepted finding that is gone, or has got worse.
type StaleEntry struct {
	Rule   string
	A, B   string // the ids of two features, or empty
	Box    Box
	Reason string
}

// gate applies the options' waivers and baseline, and writes a baseline. It works on the
// findings of a finished search, so it never hides geometry from a rule.
type gate struct {
	result   *Result
	options  *Options
	waivers  *waiverSet
	pairing  *pairing         // nil without a baseline
	recorded []baseline.Entry // for the baseline to write
	passed   []uint64         // a bit for each finding, in report order
}

// newGate returns nil if there is nothing to apply or to write.
func newGate(r *Result, o *Options) *gate {
	r.Waivers = slices.Concat(r.Waivers, o.Waivers)
	if len(r.Waivers) == 0 && o.Baseline == nil && o.WriteBaseline == "" {
		return nil
	}
	return &gate{result: r, options: o}
}

// judge decides on every finding. It ranges over them, in report order, once or twice.
func (g *gate) judge(findings iter.Seq2[int, *Finding]) (err error) {
	if g.waivers, err = newWaiverSet(g.result.Waivers); err != nil {
		return err
	}
	if b := g.options.Baseline; b != nil {
		if g.pairing, err = b.pair(g.result); err != nil {
			return err
		}
	}
	// A difference that shrank is another difference, so diff has no second round.
	if left := g.passSame(findings); left > 0 && g.pairing != nil && g.pairing.Free() > 0 && g.result.Command != "diff" {
		g.passImproved(findings)
	}
	return nil
}

// passSame passes what is waived or accepted as it stands, and returns how much is left.
func (g *gate) passSame(findings iter.Seq2[int, *Finding]) (left int) {
	position := -1
	for _, f := range findings {
		if position++; position%64 == 0 {
			g.passed = append(g.passed, 0)
		}
		if g.waivers.excuse(f) {
			g.pass(position)
			continue
		}
		entry := entryOf(g.result, f)
		if g.options.WriteBaseline != "" {
			g.recorded = append(g.recorded, entry)
		}
		if g.pairing != nil && g.pairing.Same(g.pairing.probe(entry)) != nil {
			g.accept(position)
		} else {
			left++
		}
	}
	return left
}

func (g *gate) passImproved(findings iter.Seq2[int, *Finding]) {
	position := -1
	for rule, f := range findings {
		if position++; g.passes(position) {
			continue
		}
		if g.pairing.Improved(g.pairing.probe(entryOf(g.result, f)), measureOf(&g.result.Rules[rule])) != nil {
			g.accept(position)
		}
	}
}

func (g *gate) accept(position int) {
	g.result.Gate.Accepted++
	g.pass(position)
}

func (g *gate) pass(position int) { g.passed[position/64] |= 1 << (position % 64) }

// passes reports whether the finding at a position in report order stays out of the result.
func (g *gate) passes(position int) bool { return g.passed[position/64]>>(position%64)&1 != 0 }

// finish fills in the result's Gate, and writes the baseline.
func (g *gate) finish() error {
	r := g.result
	r.Gate.Waived = g.waivers.counts
	if g.pairing != nil {
		r.Gate.Baseline = g.options.Baseline.path
		r.Warnings = slices.Concat(r.Warnings, g.pairing.warnings)
		r.Gate.Stale = make([]StaleEntry, 0, g.pairing.Free())
		for e := range g.pairing.Left {
			if g.pairing.inScope(e) {
				r.Gate.Stale = append(r.Gate.Stale, StaleEntry{e.Rule, e.A, e.B, e.Box, e.Reason})
			}
		}
	}
	if g.options.WriteBaseline == "" {
		return nil
	}
	return g.writeBaseline()
}

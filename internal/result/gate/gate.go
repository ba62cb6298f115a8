// Package gate takes the findings that waivers and a baseline excuse out of a result.
package gate

import (
	"iter"
	"slices"

	"github.com/rectcheck/rectcheck/internal/result"
	"github.com/rectcheck/rectcheck/internal/result/baseline"
)

// Options are those of a call that concern the gate.
type Options struct {
	Waivers       []result.Waiver
	Baseline      *Baseline
	WriteBaseline string
}

// Judge applies the options' waivers and baseline, and writes a baseline. It works on the
// findings of a finished search, so it never hides geometry from a rule.
type Judge struct {
	result   *result.Result
	options  Options
	waivers  *waiverSet
	pairing  *pairing         // nil without a baseline
	recorded []baseline.Entry // for the baseline to write
	passed   []uint64         // a bit for each finding, in report order
}

// New returns nil if there is nothing to apply or to write.
func New(r *result.Result, o Options) *Judge {
	r.Waivers = slices.Concat(r.Waivers, o.Waivers)
	if len(r.Waivers) == 0 && o.Baseline == nil && o.WriteBaseline == "" {
		return nil
	}
	return &Judge{result: r, options: o}
}

// Decide decides on every finding. It ranges over them, in report order, once or twice.
func (g *Judge) Decide(findings iter.Seq2[int, *result.Finding]) (err error) {
	if g.waivers, err = newWaiverSet(g.result.Waivers); err != nil {
		return err
	}
	g.waivers.warnOfTops(g.result)
	if b := g.options.Baseline; b != nil {
		if g.pairing, err = b.pair(g.result); err != nil {
			return err
		}
	}
	if left := g.passSame(findings); left > 0 && g.pairing != nil && g.pairing.Free() > 0 {
		g.passParts(findings)
	}
	return nil
}

// passSame passes what is waived or accepted as it stands, and returns how much is left.
func (g *Judge) passSame(findings iter.Seq2[int, *result.Finding]) (left int) {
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

func (g *Judge) passParts(findings iter.Seq2[int, *result.Finding]) {
	position := -1
	for rule, f := range findings {
		if position++; g.Passes(position) {
			continue
		}
		leeway := leewayOf(g.result, &g.result.Rules[rule], f)
		if g.pairing.Part(g.pairing.probe(entryOf(g.result, f)), leeway) != nil {
			g.accept(position)
		}
	}
}

func (g *Judge) accept(position int) {
	g.result.Gate.Accepted++
	g.pass(position)
}

func (g *Judge) pass(position int) { g.passed[position/64] |= 1 << (position % 64) }

// Passes reports whether the finding at a position in report order stays out of the result.
func (g *Judge) Passes(position int) bool { return g.passed[position/64]>>(position%64)&1 != 0 }

// Finish fills in the result's Gate, and writes the baseline.
func (g *Judge) Finish() error {
	r := g.result
	r.Gate.Waived = g.waivers.counts
	if g.pairing != nil {
		r.Gate.Baseline = g.options.Baseline.path
		r.Warnings = slices.Concat(r.Warnings, g.pairing.warnings)
		r.Gate.Stale = make([]result.StaleEntry, 0, g.pairing.Free())
		for e := range g.pairing.Left {
			if g.pairing.inScope(e) {
				r.Gate.Stale = append(r.Gate.Stale, result.StaleEntry{Rule: e.Rule, A: e.A, B: e.B, Box: e.Box, Reason: e.Reason})
			}
		}
	}
	if g.options.WriteBaseline == "" {
		return nil
	}
	return g.writeBaseline()
}

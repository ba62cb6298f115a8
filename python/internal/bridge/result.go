package bridge

import (
	"bytes"
	"context"
	"iter"
	"os"

	"golang.org/x/sync/errgroup"

	"github.com/rectcheck/rectcheck/drc"
	"github.com/rectcheck/rectcheck/report"
)

// batch is the number of findings in one reply.
const batch = 2048

func deck(_ context.Context, r *Request) (Reply, error) {
	var o struct{ Name string } // if set, the bytes are the deck's text
	if err := r.decode(&o); err != nil {
		return Reply{}, err
	}
	load := func() (*drc.Deck, error) { return drc.LoadDeck(string(r.Bytes)) }
	if o.Name != "" {
		load = func() (*drc.Deck, error) { return drc.ParseDeck(o.Name, bytes.Clone(r.Bytes)) }
	}
	d, err := load()
	if err != nil {
		return Reply{}, err
	}
	return answer(struct {
		Name            string
		Rules, Warnings []string
	}{d.Name(), d.RuleIDs(), d.Warnings()}, d)
}

// gate holds the paths that stand in for the options of the same names.
type gate struct{ Baseline, Waivers string }

// judge decodes options, of which g and common are parts, and runs a call.
func judge(r *Request, options any, g *gate, common *drc.Options, call func() (*drc.Result, error)) (_ Reply, err error) {
	if err := r.decode(options); err != nil {
		return Reply{}, err
	}
	var warnings []string
	if g.Waivers != "" {
		if common.Waivers, warnings, err = drc.ReadWaivers(g.Waivers); err != nil {
			return Reply{}, err
		}
	}
	if g.Baseline != "" {
		if common.Baseline, err = drc.ReadBaseline(g.Baseline); err != nil {
			return Reply{}, err
		}
	}
	result, err := call()
	if err != nil {
		return Reply{}, err
	}
	return answer(struct {
		Passed                       bool
		Count, Waived, Accepted      int64
		Rules                        []drc.RuleSummary
		Warnings, EmptyLayers, Notes []string
	}{
		!result.Failed(), result.Count, result.Gate.WaivedTotal(), result.Gate.Accepted,
		result.Rules, append(warnings, result.Warnings...), result.EmptyLayers, result.Notes,
	}, result)
}

// checker is a drc.Checker with the deck for one call, since a request has room for just two objects.
type checker struct {
	*drc.Checker
	deck *drc.Deck
}

// newChecker makes one, or gives the subject a deck.
func newChecker(_ context.Context, r *Request) (Reply, error) {
	if old, given := r.Subject.(*checker); given {
		return Reply{Object: &checker{old.Checker, r.Other.(*drc.Deck)}}, nil
	}
	return Reply{Object: &checker{Checker: new(drc.Checker)}}, nil
}

func check(ctx context.Context, r *Request) (Reply, error) {
	var o struct {
		drc.CheckOptions
		gate
		Verbose bool
	}
	return judge(r, &o, &o.gate, &o.Options, func() (*drc.Result, error) {
		o.Others = r.file().others
		if o.Verbose {
			o.Log = os.Stderr
		}
		if c, remembers := r.Other.(*checker); remembers {
			return c.Check(ctx, r.file().File, c.deck, o.CheckOptions)
		}
		return drc.Check(ctx, r.file().File, r.Other.(*drc.Deck), o.CheckOptions)
	})
}

func overlaps(ctx context.Context, r *Request) (Reply, error) {
	var o struct {
		drc.OverlapOptions
		gate
	}
	return judge(r, &o, &o.gate, &o.Options, func() (*drc.Result, error) {
		if other := r.otherFile(); other != nil {
			return drc.OverlapsBetween(ctx, r.file().File, other, o.OverlapOptions)
		}
		return drc.Overlaps(ctx, r.file().File, o.OverlapOptions)
	})
}

func diff(ctx context.Context, r *Request) (Reply, error) {
	var o struct {
		drc.DiffOptions
		gate
	}
	return judge(r, &o, &o.gate, &o.Options, func() (*drc.Result, error) {
		return drc.Diff(ctx, r.file().File, r.otherFile(), o.DiffOptions)
	})
}

func writeReport(ctx context.Context, r *Request) (_ Reply, err error) {
	var o struct{ Format string }
	if err := r.decode(&o); err != nil {
		return Reply{}, err
	}
	path := string(r.Bytes)
	if o.Format == "" {
		if o.Format, err = report.FormatOf(path); err != nil {
			return Reply{}, err
		}
	}
	return Reply{}, report.WriteFile(ctx, path, o.Format, r.Subject.(*drc.Result), report.Options{})
}

// A cursor is a place in the findings of a result.
type cursor struct {
	next func() (drc.Finding, error, bool)
	stop func()
}

func openCursor(_ context.Context, r *Request) (Reply, error) {
	next, stop := iter.Pull2(r.Subject.(*drc.Result).Findings)
	return Reply{Object: &cursor{next, stop}}, nil
}

// Close stops the cursor from another goroutine: a call from C is locked to its
// thread, where the functions of iter.Pull2 would end the process.
func (c *cursor) Close() error {
	var stopping errgroup.Group
	stopping.Go(func() error {
		c.stop()
		return nil
	})
	return stopping.Wait()
}

func nextFindings(_ context.Context, r *Request) (Reply, error) {
	var findings []drc.Finding
	for c := r.Subject.(*cursor); len(findings) < batch; {
		finding, err, ok := c.next()
		if err != nil {
			return Reply{}, err
		}
		if !ok {
			break
		}
		findings = append(findings, finding)
	}
	return answer(findings, nil)
}

package drc

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"pgregory.net/rapid"
)

func arbitraryFinding(t *rapid.T, rules []RuleSummary, tops []string) Finding {
	number := rapid.SampledFrom([]float64{0, 1, -1, 0.1, -1e-300, 256, math.MaxFloat64})
	name := rapid.SampledFrom([]string{"", "a", "caf\xe9", "\x00\"", "µ\x1b\n"})
	index := rapid.SampledFrom([]int{0, 1, 255, 256, 1 << 30})
	box := func() (b Box) { return Box(rapid.SliceOfN(number, 4, 4).Draw(t, "box")) }
	shape := func() *Shape {
		if rapid.Bool().Draw(t, "no shape") {
			return nil
		}
		return &Shape{
			Index: index.Draw(t, "index"), ID: name.Draw(t, "id"), Layer: name.Draw(t, "layer"),
			Path: name.Draw(t, "path"), Line: index.Draw(t, "line"), Box: box(),
		}
	}
	f := Finding{
		Rule: rapid.SampledFrom(rules).Draw(t, "rule").ID, Top: rapid.SampledFrom(tops).Draw(t, "top"),
		Kind: name.Draw(t, "kind"), Box: box(), Measured: number.Draw(t, "measured"), Required: number.Draw(t, "required"),
		Cell: name.Draw(t, "cell"), CellBox: box(), Line: index.Draw(t, "line"), A: shape(), B: shape(),
		Area: number.Draw(t, "area"), AreaM2: number.Draw(t, "m2"), Volume: number.Draw(t, "volume"), Share: number.Draw(t, "share"),
	}
	if rapid.Bool().Draw(t, "more") {
		f.Parents = rapid.SliceOfN(name, 1, 3).Draw(t, "parents")
		f.Changed = rapid.SliceOfN(name, 1, 2).Draw(t, "changed")
		f.Outline = [][][][2]float64{{{{0, 0}, {number.Draw(t, "x"), 1}, {2, 2}}, {{3, 4}}}, {{{5, 6}}}}
	}
	return f
}

// gathered runs findings through a collector, as a call would.
func gathered(t rapid.TB, header Result, options Options, findings []Finding) *Result {
	header.Rules = slices.Clone(header.Rules)
	c := newCollector(&header, &options)
	defer c.discard()
	err := options.run(context.Background(), len(findings), func(worker, job int) error {
		if options.Shard.owns(job) {
			rule := slices.IndexFunc(header.Rules, func(r RuleSummary) bool { return r.ID == findings[job].Rule })
			c.batch(worker).add(rule, &findings[job])
		}
		return nil
	})
	result, finishErr := c.finish(context.Background())
	if err := cmp.Or(err, finishErr); err != nil {
		t.Fatal(err)
	}
	return result
}

func listOf(t rapid.TB, r *Result) (all []Finding) {
	for f, err := range r.Findings {
		if err != nil {
			t.Fatal(err)
		}
		all = append(all, f)
	}
	if int64(len(all)) != r.Listed {
		t.Fatalf("%d findings, but Listed is %d", len(all), r.Listed)
	}
	return all
}

func TestCollectorKeepsEveryFieldInOneOrder(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		header := Result{Tops: []string{"x", "y"}, Rules: []RuleSummary{{ID: "z"}, {ID: "a"}}}
		header.DBU = rapid.SampledFrom([]float64{0, 0.001}).Draw(t, "dbu")
		given := rapid.SliceOfN(rapid.Custom(func(t *rapid.T) Finding {
			return arbitraryFinding(t, header.Rules, header.Tops)
		}), 1, 20).Draw(t, "findings")
		got := listOf(t, gathered(t, header, Options{Jobs: 3}, given))
		for _, f := range given {
			if !slices.ContainsFunc(got, func(g Finding) bool { return reflect.DeepEqual(f, g) }) || len(got) != len(given) {
				t.Fatalf("%+v is lost in %+v", f, got)
			}
		}
		if !slices.IsSortedFunc(got, func(f, g Finding) int {
			order := cmp.Or(-cmp.Compare(f.Rule, g.Rule), cmp.Compare(f.Top, g.Top))
			if header.DBU == 0 {
				order = cmp.Or(order, cmp.Compare(pairKey(f.A), pairKey(g.A)), cmp.Compare(pairKey(f.B), pairKey(g.B)))
			}
			return cmp.Or(order, slices.Compare(f.Box[:], g.Box[:]))
		}) {
			t.Fatalf("out of order: %+v", got)
		}
		slices.Reverse(given)
		capped := gathered(t, header, Options{Jobs: 1, MaxFindings: 5}, given)
		if !reflect.DeepEqual(listOf(t, capped), got[:min(5, len(got))]) || capped.Count != int64(len(given)) {
			t.Fatalf("the capped list is not the start of the whole, or its count is %d", capped.Count)
		}
		counted := gathered(t, header, Options{CountOnly: true}, given)
		if counted.list != nil || listOf(t, counted) != nil || !reflect.DeepEqual(counted.Rules, capped.Rules) {
			t.Fatalf("counting only gave %+v", counted)
		}
	})
}

func TestCollectorOrdersMoreThanItsBudget(t *testing.T) {
	const size = 4096
	findings := make([]Finding, 2*listBudget/size)
	long := string(make([]byte, size))
	for i, place := range rand.New(rand.NewPCG(1, 2)).Perm(len(findings)) {
		findings[i] = Finding{Rule: "r", Box: Box{float64(place)}, Cell: long}
	}
	result := gathered(t, Result{DBU: 1, Rules: []RuleSummary{{ID: "r"}}}, Options{Jobs: 4}, findings)
	defer result.Close()
	for i, f := range listOf(t, result) {
		if f.Box[0] != float64(i) || result.Count != int64(len(findings)) {
			t.Fatalf("finding %d of %d is at %v", i, result.Count, f.Box)
		}
	}
}

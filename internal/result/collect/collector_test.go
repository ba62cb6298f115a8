package collect_test

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/rectcheck/rectcheck/internal/request"
	"github.com/rectcheck/rectcheck/internal/result"
	"github.com/rectcheck/rectcheck/internal/result/collect"
)

func arbitraryFinding(t *rapid.T, rules []result.RuleSummary, tops []string) result.Finding {
	number := rapid.SampledFrom([]float64{0, 1, -1, 0.1, -1e-300, 256, math.MaxFloat64})
	name := rapid.SampledFrom([]string{"", "a", "caf\xe9", "\x00\"", "µ\x1b\n"})
	index := rapid.SampledFrom([]int{0, 1, 255, 256, 1 << 30})
	box := func() (b result.Box) { return result.Box(rapid.SliceOfN(number, 4, 4).Draw(t, "box")) }
	shape := func() *result.Shape {
		if rapid.Bool().Draw(t, "no shape") {
			return nil
		}
		return &result.Shape{
			Index: index.Draw(t, "index"), ID: name.Draw(t, "id"), Layer: name.Draw(t, "layer"),
			Path: name.Draw(t, "path"), Line: index.Draw(t, "line"), Box: box(),
		}
	}
	f := result.Finding{
		Rule: rapid.SampledFrom(rules).Draw(t, "rule").ID, Top: rapid.SampledFrom(tops).Draw(t, "top"),
		Kind: name.Draw(t, "kind"), Box: box(), Measured: number.Draw(t, "measured"), Required: number.Draw(t, "required"),
		Cell: name.Draw(t, "cell"), CellBox: box(), Line: index.Draw(t, "line"), A: shape(), B: shape(),
		Area: number.Draw(t, "area"), AreaM2: number.Draw(t, "m2"), Volume: number.Draw(t, "volume"), Share: number.Draw(t, "share"),
	}
	if rapid.Bool().Draw(t, "more") {
		f.Parents = rapid.SliceOfN(name, 1, 3).Draw(t, "parents")
		f.Changed = rapid.SliceOfN(name, 1, 2).Draw(t, "changed")
		f.Outline = [][][][2]float64{{{{0, 0}, {number.Draw(t, "x"), 1}, {2, 2}}, {{3, 4}}}, {{{5, 6}}}}
		f.Edges = [][2][2]float64{{{0, number.Draw(t, "y")}, {1, 2}}, {{3, 3}, {3, 3}}}
	}
	return f
}

// gathered runs findings through a collector, as a call would.
func gathered(t rapid.TB, header result.Result, options request.Options, findings []result.Finding) *result.Result {
	header.Rules = slices.Clone(header.Rules)
	c := collect.New(&header, &options)
	defer c.Discard()
	err := options.Run(context.Background(), len(findings), func(worker, job int) error {
		if options.Shard.Owns(job) {
			rule := slices.IndexFunc(header.Rules, func(r result.RuleSummary) bool { return r.ID == findings[job].Rule })
			c.Batch(worker).Add(rule, &findings[job])
		}
		return nil
	})
	made, finishErr := c.Finish(context.Background())
	if err := cmp.Or(err, finishErr); err != nil {
		t.Fatal(err)
	}
	return made
}

func listOf(t rapid.TB, r *result.Result) (all []result.Finding) {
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
		header := result.Result{Tops: []string{"x", "y"}, Rules: []result.RuleSummary{{ID: "z"}, {ID: "a"}}}
		header.DBU = rapid.SampledFrom([]float64{0, 0.001}).Draw(t, "dbu")
		given := rapid.SliceOfN(rapid.Custom(func(t *rapid.T) result.Finding {
			return arbitraryFinding(t, header.Rules, header.Tops)
		}), 1, 20).Draw(t, "findings")
		got := listOf(t, gathered(t, header, request.Options{Jobs: 3}, given))
		for _, f := range given {
			if !slices.ContainsFunc(got, func(g result.Finding) bool { return reflect.DeepEqual(f, g) }) || len(got) != len(given) {
				t.Fatalf("%+v is lost in %+v", f, got)
			}
		}
		if !slices.IsSortedFunc(got, func(f, g result.Finding) int {
			order := cmp.Or(-cmp.Compare(f.Rule, g.Rule), cmp.Compare(f.Top, g.Top))
			if header.DBU == 0 {
				order = cmp.Or(order, cmp.Compare(collect.PairKey(f.A), collect.PairKey(g.A)), cmp.Compare(collect.PairKey(f.B), collect.PairKey(g.B)))
			}
			return cmp.Or(order, slices.Compare(f.Box[:], g.Box[:]))
		}) {
			t.Fatalf("out of order: %+v", got)
		}
		slices.Reverse(given)
		capped := gathered(t, header, request.Options{Jobs: 1, MaxFindings: 5}, given)
		if !reflect.DeepEqual(listOf(t, capped), got[:min(5, len(got))]) || capped.Count != int64(len(given)) {
			t.Fatalf("the capped list is not the start of the whole, or its count is %d", capped.Count)
		}
		counted := gathered(t, header, request.Options{CountOnly: true}, given)
		if counted.List != nil || listOf(t, counted) != nil || !reflect.DeepEqual(counted.Rules, capped.Rules) {
			t.Fatalf("counting only gave %+v", counted)
		}
	})
}

func TestCollectorOrdersMoreThanItsBudget(t *testing.T) {
	const size = 4096
	findings := make([]result.Finding, 2*collect.ListBudget/size)
	long := string(make([]byte, size))
	for i, place := range rand.New(rand.NewPCG(1, 2)).Perm(len(findings)) {
		findings[i] = result.Finding{Rule: "r", Box: result.Box{float64(place)}, Cell: long}
	}
	made := gathered(t, result.Result{DBU: 1, Rules: []result.RuleSummary{{ID: "r"}}}, request.Options{Jobs: 4}, findings)
	defer made.Close()
	for i, f := range listOf(t, made) {
		if f.Box[0] != float64(i) || made.Count != int64(len(findings)) {
			t.Fatalf("finding %d of %d is at %v", i, made.Count, f.Box)
		}
	}
}

package drc

import (
	"errors"
	"fmt"
	"slices"
	"testing"
)

func TestChipDiff(t *testing.T) {
	const wires = "rect 1/0 0 0 2 1\nrect 2/0 0 0 1 1\n"
	for name, c := range map[string]struct {
		before, after string
		options       DiffOptions
		want          []string
	}{
		"another hierarchy": {wires, "cell a\nrect 1/0 0 0 1 1\nend\nref a 0 0\nref a 2 0 rotate 90\nrect 2/0 0 0 1 1\nlabel 1/0 0 0 \"x\"\n", DiffOptions{}, nil},
		"moved": {wires, "rect 1/0 0.5 0 2.25 1\nrect 2/0 0 0 1 1\n", DiffOptions{},
			[]string{"1/0 removed [0 0 0.5 1] 0.5", "1/0 added [2 0 2.25 1] 0.25"}},
		"a layer on one side": {wires, "rect 1/0 0 0 2 1\npoly 3/0 0 0 1 0 0 1\n", DiffOptions{},
			[]string{"2/0 removed [0 0 1 1] 1", "3/0 added [0 0 1 1] 0.5"}},
		"letter case":        {"rect met1 0 0 2 1\n", "rect MET1 0 0 2 1\n", DiffOptions{}, nil},
		"a name for numbers": {"layer met1 1/0\nrect met1 0 0 2 1\n", "rect MET1 0 0 3 1\n", DiffOptions{Layers: []string{"1/0"}}, []string{"1/0 added [2 0 3 1] 1"}},
		"one layer chosen":   {wires, "rect 1/0 0 0 2 1\n", DiffOptions{Layers: []string{"1/0"}}, nil},
		"a finer grid":       {"dbu 0.01\n" + wires, "rect 1/0 0 0 2.001 1\nrect 2/0 0 0 1 1\n", DiffOptions{}, []string{"1/0 added [2 0 2.001 1] 0.001"}},
		"a third grid fits":  {"dbu 0.002\n" + wires, "dbu 0.005\nrect 1/0 0 0 2.005 1\nrect 2/0 0 0 1 1\n", DiffOptions{}, []string{"1/0 added [2 0 2.005 1] 0.005"}},
		"a top on one side": {"cell a\n" + wires + "end\n", "cell a\n" + wires + "end\ncell b\nrect 1/0 0 0 1 1\nend\n",
			DiffOptions{Options: Options{AllTops: true}}, []string{"1/0 added [0 0 1 1] 1"}},
	} {
		result, err := Diff(t.Context(), layText(t, c.before), layText(t, c.after), c.options)
		if err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		var got []string
		for _, f := range listOf(t, result) {
			got = append(got, fmt.Sprintf("%s %s %v %v", f.Rule, f.Kind, f.Box, f.Area))
		}
		if !slices.Equal(got, c.want) {
			t.Errorf("%s: got %q, want %q", name, got, c.want)
		}
	}
}

func TestChipDiffRefusals(t *testing.T) {
	file := layText(t, "rect 1/0 0 0 2 1\n")
	if _, err := Diff(t.Context(), file, layText(t, "dbu 0.00123457\nrect 1/0 0 0 0.00123457 0.00123457\n"), DiffOptions{}); !errors.Is(err, ErrMismatch) {
		t.Errorf("grids that share none: %v", err)
	}
	if _, err := Diff(t.Context(), file, file, DiffOptions{Layers: []string{"9/9"}}); !errors.Is(err, ErrLayer) {
		t.Errorf("an unknown layer: %v", err)
	}
}

func TestLabelsThatDifferAreSaid(t *testing.T) {
	before := layText(t, "rect 1/0 0 0 3 1\nlabel 1/5 0.5 0.5 VDD\nlabel 1/5 2 0.5 in\n")
	after := layText(t, "dbu 0.0005\ncell a\nlabel 1/5 0 0 in\nend\nref a 2 0.5\nrect 1/0 0 0 3 1\nlabel 1/5 0.5 0.5 VSS\n")
	r, err := Diff(t.Context(), before, after, DiffOptions{})
	if err != nil || r.Count != 0 || !slices.Equal(r.Warnings, []string{"labels were added or removed (2 on 1/5); --labels reports them"}) {
		t.Fatalf("got %+v, %v", r, err)
	}
	if r, err = Diff(t.Context(), before, after, DiffOptions{Labels: true}); err != nil || r.Warnings != nil {
		t.Fatalf("got %+v, %v", r, err)
	}
	var got []string
	for _, f := range listOf(t, r) {
		got = append(got, fmt.Sprint(f.Rule, " ", f.Kind, " ", f.Content, " ", f.Box))
	}
	if want := []string{"1/5 added VSS [0.5 0.5 0.5 0.5]", "1/5 removed VDD [0.5 0.5 0.5 0.5]"}; !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}

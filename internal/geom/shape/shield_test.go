package shape

import "testing"

func TestAShieldThatIsCutOffLeavesThePairUndecided(t *testing.T) {
	outer := Rect(Box{MinX: 0, MinY: -500, MaxX: 2000, MaxY: 100})
	wires := Or(Rect(Box{MinX: -900, MinY: -40, MaxX: 3000, MaxY: 0}), Rect(Box{MinX: -900, MinY: 50, MaxX: 3000, MaxY: 400}))
	check := Check{Relation: Enclosing, Distance: 200}
	if whole, _ := check.Run(outer, wires, false, Whole(), nil); !whole.Empty() {
		t.Fatalf("the upper wire shields nothing: %v", whole.Objects(false))
	}
	wanted := Box{MinX: -100, MinY: -100, MaxX: 500, MaxY: 200}
	view := View{Known: Grown(wanted, int32(check.Reach(false))), Wanted: wanted}
	if seen, decided := check.Run(outer, wires.Clip(view.Known), false, view, nil); decided && !seen.Empty() {
		t.Errorf("a window finds %v", seen.Objects(false))
	}
}

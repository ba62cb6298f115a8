package shape

import (
	"maps"
	"testing"
)

func TestEachMeetingFindsEveryPairOnce(t *testing.T) {
	seeded(t, 200, func(t *testing.T, d dice) {
		// Edges of one layer overlap, too.
		a, b := Join(EdgesOf(d.region()), EdgesOf(d.region())), Join(EdgesOf(d.region()), d.edges())
		got, want := map[[2]int]int{}, map[[2]int]int{}
		eachMeeting(a, b, func(i, j int) { got[[2]int{i, j}]++ })
		for i := range a.Len() {
			for j := range b.Len() {
				if a.Edge(i).meets(b.Edge(j)) {
					want[[2]int{i, j}] = 1
				}
			}
		}
		if !maps.Equal(got, want) {
			t.Fatalf("%v and %v meet in %v, not in %v", show(a), show(b), want, got)
		}
	})
}

package shape

import "testing"

// The counts are those of KLayout on merged layers.
func TestAnEdgeIsCutWhereTheOutlineTurnsAtACornerOnIt(t *testing.T) {
	square := Rect(box(0, 0, 100, 100))
	beside := Or(square, FillRing([]Point{pt(50, 100), pt(40, 110), pt(60, 110)}))
	within := Not(square, FillRing([]Point{pt(50, 100), pt(60, 90), pt(40, 90)}))
	for name, c := range map[string]struct {
		region *Layer
		apart  bool
		width  int
		space  int
	}{
		"material": {beside, false, 2, 4}, "material, apart": {beside, true, 0, 2},
		"gap": {within, false, 2, 2}, "gap, apart": {within, true, 4, 2},
	} {
		atCorner := func(relation Relation) int {
			pairs, _ := (&Check{Relation: relation, Distance: 3}).Run(c.region, nil, c.apart, Whole(), nil)
			near, _ := Selection{Test: Interacting}.Run(pairs, Rect(box(49, 99, 51, 101)), Whole())
			return near.Len()
		}
		if width, space := atCorner(Width), atCorner(Space); width != c.width || space != c.space {
			t.Errorf("%s: %d pairs of width and %d of space, want %d and %d", name, width, space, c.width, c.space)
		}
	}
}

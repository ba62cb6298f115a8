package shape

import "testing"

// The border of the zone around a slanted edge falls on the touching corner for some of these sizes.
func TestAnEdgeTouchesACornerAtAnyDistanceFromASlantedEdge(t *testing.T) {
	for x := range int32(70) {
		for length := int32(3); length < 20; length++ {
			var boxes Canvas
			for i := range int32(40) {
				boxes.AddBox(Box{MinX: x + 10*i, MinY: 26, MaxX: x + 10*i + 3, MaxY: 29})
			}
			edges := EdgesOf(boxes.Region())
			region := FillRing([]Point{{X: x, Y: 26}, {X: x, Y: 22}, {X: x - length + 2, Y: 22}, {X: x - length, Y: 26}})
			if touching, _ := (Selection{Test: Interacting}).Run(edges, region, Whole()); touching.Len() != 2 {
				t.Fatalf("at x = %d and a length of %d, %d edges touch the corner", x, length, touching.Len())
			}
		}
	}
}

package shapefile

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/rectcheck/rectcheck/layout"
)

type ring struct {
	points    []layout.XY
	position  int
	area      float64 // positive if the ring runs anticlockwise
	low, high layout.XY
}

func newRing(points []layout.XY, position int) ring {
	origin := points[0]
	r := ring{points: points, position: position, low: origin, high: origin}
	for i, p := range points[1:] {
		r.area += (points[i].X-origin.X)*(p.Y-origin.Y) - (p.X-origin.X)*(points[i].Y-origin.Y)
		r.low = layout.XY{X: min(r.low.X, p.X), Y: min(r.low.Y, p.Y)}
		r.high = layout.XY{X: max(r.high.X, p.X), Y: max(r.high.Y, p.Y)}
	}
	return r
}

// nest groups a record's rings into polygons, each an outline and its holes; the positions of
// holes are left nil. A hole is a ring that winds against the largest one, which keeps files
// whose windings are all reversed readable. It belongs to the smallest outline around it, and
// is an outline itself if there is none.
func nest(ctx context.Context, parts [][]layout.XY) ([][][]layout.XY, error) {
	rings := make([]ring, len(parts))
	polygons := make([][][]layout.XY, len(parts))
	for i, points := range parts {
		rings[i], polygons[i] = newRing(points, i), parts[i:i+1:i+1]
	}
	bySize := func(a, b ring) int { return cmp.Compare(math.Abs(a.area), math.Abs(b.area)) }
	winding := math.Copysign(1, slices.MaxFunc(rings, bySize).area)
	outlines := slices.DeleteFunc(slices.Clone(rings), func(r ring) bool { return r.area*winding < 0 })
	slices.SortStableFunc(outlines, bySize)
	for _, hole := range rings {
		if hole.area*winding < 0 {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			smaller, _ := slices.BinarySearchFunc(outlines, hole, bySize)
			if owner := hole.owner(outlines[smaller:]); owner != nil {
				polygons[owner.position] = append(polygons[owner.position], hole.points)
				polygons[hole.position] = nil
			}
		}
	}
	return polygons, nil
}

// owner returns the first outline that holds r. The last one whose box holds it is taken
// untested, so that a mainland with many lakes is not walked for each of them.
func (r *ring) owner(outlines []ring) (candidate *ring) {
	for i := range outlines {
		outline := &outlines[i]
		if outline.low.X <= r.low.X && outline.low.Y <= r.low.Y && r.high.X <= outline.high.X && r.high.Y <= outline.high.Y {
			if candidate != nil && candidate.holds(r) {
				break
			}
			candidate = outline
		}
	}
	return candidate
}

// holds decides by the first point of other that is not on r.
func (r *ring) holds(other *ring) bool {
	for _, p := range other.points {
		if inside, onEdge := r.locate(p); !onEdge {
			return inside
		}
	}
	return true
}

func (r *ring) locate(p layout.XY) (inside, onEdge bool) {
	a := r.points[len(r.points)-1]
	for _, b := range r.points {
		// The conversions keep the products from being fused, which would spoil the test for 0.
		side := float64((b.X-a.X)*(p.Y-a.Y)) - float64((p.X-a.X)*(b.Y-a.Y))
		if side == 0 && min(a.X, b.X) <= p.X && p.X <= max(a.X, b.X) && min(a.Y, b.Y) <= p.Y && p.Y <= max(a.Y, b.Y) {
			return false, true
		}
		if (a.Y > p.Y) != (b.Y > p.Y) && (side > 0) == (b.Y > a.Y) {
			inside = !inside
		}
		a = b
	}
	return inside, false
}

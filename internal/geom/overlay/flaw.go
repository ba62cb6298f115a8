package overlay

import (
	"cmp"
	"slices"

	"github.com/rectcheck/rectcheck/internal/geom/exact"
	"github.com/rectcheck/rectcheck/layout"
)

// Flaw says why and where polygons are not valid by the OGC's Simple Features, or gives no reason
// if they are. Beside the causes of Shape.Fault it knows holes that cut a polygon in two.
func Flaw(polygons [][]layout.Ring) (reason string, at XY) {
	if len(polygons) == 1 && len(polygons[0]) == 1 && IsShortAndSimple(polygons[0][0]) {
		return "", at
	}
	s := unfilledShape(polygons)
	if reason, culprits := s.validate(); reason != "" {
		return reason, placeOfFault(culprits)
	}
	for rings := range byPart(s.sortedRingsNear(everywhere())) {
		if at, found := pinch(rings); found {
			return "its holes cut it in two", at
		}
	}
	return "", at
}

// placeOfFault returns the first crossing of the rings, or else the first vertex that shows a fault.
func placeOfFault(rings []*ring) XY {
	w := newSweep()
	defer w.release()
	for _, r := range rings {
		w.addRing(slices.Compact(slices.Clone(r.points)), winding{first: int32(cmp.Or(r.sign, 1))})
	}
	var crossings, vertices []XY
	w.observe = func(p exact.Point, vertex, _ int32) {
		seen := &w.witness
		faulty := seen.junction
		if len(rings) > 1 { // which may touch
			faulty = seen.negative || seen.multiple
		}
		if vertex == none && crossings == nil {
			crossings = []XY{p.XY}
		} else if (faulty || seen.doubled) && vertices == nil {
			vertices = []XY{p.XY}
		}
	}
	w.run(0)
	return slices.Concat(crossings, vertices, rings[0].points[:min(1, len(rings[0].points))], []XY{{}})[0]
}

// pinch returns a point in which two pieces of a polygon's interior meet. Its rings must fit together.
func pinch(rings []*ring) (at XY, found bool) {
	if len(rings) < 2 {
		return at, false
	}
	w := newSweep()
	defer w.release()
	for _, r := range rings {
		w.addRing(r.points, winding{first: int32(r.sign)})
	}
	if w.run(inFirst); !w.witness.junction {
		return at, false
	}
	r := w.result
	faceOf := r.faces(r.successors(true), true)
	faceOf.Number()
	faceAt := slices.Repeat([]int32{none}, len(r.points))
	for i := range r.edges {
		from, _ := r.edges[i].ends()
		if faceAt[from] != none && faceAt[from] != faceOf[i] {
			return r.points[from].XY, true
		}
		faceAt[from] = faceOf[i]
	}
	return at, false
}

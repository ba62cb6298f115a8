package overlaps

import (
	"github.com/rectcheck/rectcheck/internal/chip/hierarchy"
	"github.com/rectcheck/rectcheck/internal/geom/overlay"
	"github.com/rectcheck/rectcheck/layout"
)

// fewRects is the most rectangles of a shape that are compared one by one.
const fewRects = 32

// pairJudge decides whether two shapes of a chip overlap. It is one worker's scratch space.
type pairJudge struct {
	touching           bool
	minArea, tolerance float64 // in grid steps
	outlines           bool    // whether anyone will look at them

	rects   [2][]layout.Box
	pieces  []hierarchy.Box
	builder overlay.Builder
}

// sharedPart is an overlap, in grid steps. For shapes that touch, box is what their boxes share.
type sharedPart struct {
	kind        overlay.Kind
	box         [4]float64
	area, share float64
	outline     [][][][2]float64
}

// relate reports whether the pair is a finding.
func (j *pairJudge) relate(a, b *placedShape) (shared sharedPart, found bool) {
	if j.cut(0, a) && j.cut(1, b) {
		shared, found = j.relateRects()
	} else {
		shared, found = j.relatePolygons(a.polygon(), b.polygon())
	}
	if !found && shared.kind != overlay.Disjoint { // an overlap within the limits counts as touching
		return sharedPart{kind: overlay.Touching, box: floatBox(hierarchy.Widen(a.box).Cut(hierarchy.Widen(b.box)))}, j.touching
	}
	return shared, found
}

// cut sets one side's rectangles, and reports whether the shape is made of a few.
func (j *pairJudge) cut(side int, s *placedShape) bool {
	if s.isBox {
		j.rects[side] = append(j.rects[side][:0], s.box)
		return true
	}
	if s.large || !s.in.Transform.OnGrid() || s.in.Node.Slanted(s.shape) {
		return false
	}
	rects := s.in.Node.AppendRects(j.rects[side][:0], s.shape)
	j.rects[side] = rects
	if s.large = len(rects) > fewRects; s.large {
		return false
	}
	for i, rect := range rects {
		rects[i] = s.in.Transform.Box(hierarchy.Widen(rect)).Narrow()
	}
	return true
}

func (j *pairJudge) relateRects() (shared sharedPart, found bool) {
	var area uint64
	box := hierarchy.Nowhere()
	j.pieces = j.pieces[:0]
	for _, a := range j.rects[0] {
		for _, b := range j.rects[1] {
			if piece := hierarchy.Widen(a).Cut(hierarchy.Widen(b)); !piece.Empty() {
				shared.kind = overlay.Touching
				if size := exactArea(piece); size > 0 {
					area, box, j.pieces = area+size, box.Union(piece), append(j.pieces, piece)
				}
			}
		}
	}
	if area == 0 {
		return shared, false
	}
	areaA, areaB := totalArea(j.rects[0]), totalArea(j.rects[1])
	shared = sharedPart{kind: overlay.Nesting(area == areaA, area == areaB), box: floatBox(box), area: float64(area)}
	shared.share = shared.area / float64(min(areaA, areaB))
	switch {
	case shared.area < j.minArea:
		return shared, false
	case area == exactArea(box):
		return shared, float64(min(box.Width(), box.Height())) >= j.tolerance
	case j.tolerance == 0 && !j.outlines:
		return shared, true
	}
	for _, piece := range j.pieces {
		j.builder.AddRing(ringAround(floatBox(piece)))
	}
	return shared, j.shape(&shared, j.builder.Region())
}

func (j *pairJudge) relatePolygons(a, b *chipPolygon) (shared sharedPart, found bool) {
	kind, region := overlay.Relate(&a.Shape, &b.Shape)
	if kind < overlay.Partial {
		return sharedPart{kind: kind}, false
	}
	box := region.Bounds()
	shared = sharedPart{kind: kind, box: [4]float64{box.MinX, box.MinY, box.MaxX, box.MaxY}, area: region.Area(), share: 1}
	if smaller := min(a.area, b.area); kind == overlay.Partial && shared.area < smaller {
		shared.share = shared.area / smaller
	}
	return shared, shared.area >= j.minArea && j.shape(&shared, region)
}

// shape gives an overlap its outline, and reports whether it is thick enough.
func (j *pairJudge) shape(shared *sharedPart, region overlay.Region) bool {
	if j.tolerance > 0 && region.ThinnerThan(j.tolerance) {
		return false
	}
	if b := shared.box; j.outlines && (len(region.Edges()) != 4 || shared.area != (b[2]-b[0])*(b[3]-b[1])) {
		shared.outline = region.Polygons()
	}
	return true
}

// chipPolygon is a shape prepared for the overlay.
type chipPolygon struct {
	overlay.Shape
	area float64
}

func (s *placedShape) polygon() *chipPolygon {
	if s.prepared == nil {
		points := s.in.Node.AppendOutline(nil, s.shape, s.in.Transform)
		ring := make(layout.Ring, len(points))
		for i, p := range points {
			ring[i] = layout.XY{X: float64(p.X), Y: float64(p.Y)}
		}
		s.prepared = &chipPolygon{Shape: overlay.NewShape([][]layout.Ring{{ring}})}
		s.prepared.area = s.prepared.Area()
	}
	return s.prepared
}

// exactArea fits, since each side of the box is under 2³².
func exactArea(b hierarchy.Box) uint64 { return uint64(b.Width()) * uint64(b.Height()) }

func totalArea(rects []layout.Box) (area uint64) {
	for _, rect := range rects {
		area += exactArea(hierarchy.Widen(rect))
	}
	return area
}

func floatBox(b hierarchy.Box) [4]float64 {
	return [4]float64{float64(b.MinX), float64(b.MinY), float64(b.MaxX), float64(b.MaxY)}
}

func ringAround(b [4]float64) layout.Ring {
	return layout.Ring{{X: b[0], Y: b[1]}, {X: b[2], Y: b[1]}, {X: b[2], Y: b[3]}, {X: b[0], Y: b[3]}}
}

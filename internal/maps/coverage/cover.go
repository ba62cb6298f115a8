package coverage

import (
	"context"
	"slices"

	"github.com/rectcheck/rectcheck/internal/geom/exact"
	"github.com/rectcheck/rectcheck/internal/geom/overlay"
	"github.com/rectcheck/rectcheck/layout"
)

// Uncovered reports the members of A that the union of B does not cover, with the part outside.
func (s Search) Uncovered(ctx context.Context, report Report) error {
	return s.eachMember(ctx, func(w *worker, a int32) {
		bounds := box(s.A.box(a))
		window := overlay.Box{MinX: bounds[0], MinY: bounds[1], MaxX: bounds[2], MaxY: bounds[3]}
		covers := s.shapesOf(s.covers(w, a, bounds, Limit{}))
		if slices.ContainsFunc(covers, func(cover *overlay.Shape) bool { return cover.Surrounds(window) }) {
			return
		}
		breach := Breach{Kind: "uncovered", A: s.A.row(a), B: Absent}
		if len(s.A.feature(a).Polygons) > 0 {
			breach.Patch, breach.Share = s.groundOutside(s.A.shape(a), covers)
		}
		if lines := s.linesOutside(w, a); len(lines) > 0 {
			if breach.show(lines...); breach.Area == 0 {
				breach.Measured = s.extent(lines)
			}
		}
		if breach.Area > 0 || breach.Lines != nil {
			report(w.number, new(breach))
		}
	})
}

// covers lists the members of B within reach of a box that may cover a.
func (s Search) covers(w *worker, a int32, b box, reach Limit) []int32 {
	return slices.DeleteFunc(w.near(s.B, b, reach), func(b int32) bool { return !s.admits(s.A.row(a), s.B.row(b)) })
}

// shapesOf returns the polygons of those members of B that have any.
func (s Search) shapesOf(members []int32) (shapes []*overlay.Shape) {
	for _, b := range members {
		if len(s.B.feature(b).Polygons) > 0 {
			shapes = append(shapes, &s.B.shape(b).Shape)
		}
	}
	return shapes
}

func (s Search) groundOutside(own *shape, covers []*overlay.Shape) (outside Patch, share float64) {
	outside, found := s.measure(own.Without(covers))
	if !found {
		return Patch{}, 0
	}
	if share = min(1, outside.Area/own.measure()); share < s.leastShare() {
		return Patch{}, 0
	}
	return outside, share
}

// linesOutside returns the uncovered pieces of a's lines, and its uncovered points.
func (s Search) linesOutside(w *worker, a int32) (pieces [][]layout.XY) {
	feature := s.A.feature(a)
	if len(feature.Lines) == 0 {
		return nil
	}
	var segments, outside []exact.Line
	w.first.set(feature, Lines|Points)
	for _, e := range w.first.edges {
		if e.A != e.B {
			segments = append(segments, e.Line)
		} else if !s.coversPoint(w, a, e.A) {
			pieces = append(pieces, []layout.XY{e.A})
		}
	}
	for run := range slices.Chunk(segments, overlay.MostToCut) {
		window := boxOfSegments(run)
		covers := s.covers(w, a, window, Limit{})
		var tracks []exact.Line
		for _, b := range covers {
			if len(s.B.feature(b).Lines) > 0 {
				s.B.figure(b, &w.second).near(window, func(e *edge) { tracks = append(tracks, e.Line) })
			}
		}
		overlay.Cut(run, s.shapesOf(covers), tracks, func(from, to layout.XY, c overlay.Contact) {
			if c == overlay.Apart {
				outside = append(outside, exact.Line{A: from, B: to})
			}
		})
	}
	pieces = append(pieces, chained(outside)...)
	return slices.DeleteFunc(pieces, func(piece []layout.XY) bool { return s.hugs(w, a, piece) })
}

func (s Search) coversPoint(w *worker, a int32, p layout.XY) bool {
	return slices.ContainsFunc(s.covers(w, a, boxOf(p, p), Limit{}), func(b int32) bool {
		return s.B.reaches(w, b, p, Limit{}, Absent)
	})
}

// reaches reports whether a point is in a member or within a distance of it, leaving out one of its Lines.
func (l *Layer) reaches(w *worker, member int32, p layout.XY, reach Limit, leftOut int) (found bool) {
	feature := l.feature(member)
	if l.Parts&Polygons != 0 && len(feature.Polygons) > 0 && l.holds(member, p) {
		return true
	}
	if reach.Value == 0 && len(feature.Lines) == 0 {
		return false
	}
	edges := l.figure(member, &w.second)
	for _, turn := range reach.turns() {
		p := layout.XY{X: p.X + turn, Y: p.Y}
		edges.near(reach.around(boxOf(p, p)), func(e *edge) {
			if found || leftOut != Absent && int(e.part) == leftOut {
				return
			}
			_, distance := reach.nearest(p, e)
			found = e.holds(p) || reach.Value > 0 && distance <= reach.Value
		})
	}
	return found
}

func boxOfSegments(segments []exact.Line) box {
	around := nowhere()
	for _, line := range segments {
		around = join(around, boxOf(line.A, line.B))
	}
	return around
}

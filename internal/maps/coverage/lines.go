package coverage

import (
	"context"
	"slices"

	"github.com/rectcheck/rectcheck/internal/geom/exact"
	"github.com/rectcheck/rectcheck/internal/geom/overlay"
	"github.com/rectcheck/rectcheck/layout"
)

// Crossings reports each line of A with each line of B that it crosses, and each polygon that it enters.
func (s Search) Crossings(ctx context.Context, report Report) error {
	return s.eachMember(ctx, func(w *worker, a int32) {
		first := s.A.figure(a, &w.first)
		for _, b := range w.near(s.B, box(s.A.box(a)), Limit{}) {
			if ctx.Err() != nil {
				return
			}
			found := func(kind string, lines [][]layout.XY) {
				if len(lines) > 0 {
					breach := Breach{Kind: kind, A: s.A.row(a), B: s.B.row(b), Measured: s.extent(lines)}
					report(w.number, breach.show(lines...))
				}
			}
			other := s.B.feature(b)
			if len(other.Lines) > 0 && s.pairs(s.A.row(a), s.B.row(b)) {
				found("crossing", crossings(side{s.A, a, first}, side{s.B, b, s.B.figure(b, &w.second)}))
			}
			if s.B.Parts&Polygons != 0 && len(other.Polygons) > 0 && s.admits(s.A.row(a), s.B.row(b)) {
				found("enters", linesInside(first, box(s.B.box(b)), &s.B.shape(b).Shape))
			}
		}
	})
}

// crossings returns the points that the lines of two sides share, other than their ends and the
// stretches on which they run together.
func crossings(a, b side) (points [][]layout.XY) {
	var shared []exact.Point
	var stretches []edge
	joints := map[layout.XY]bool{} // the ends of the stretches, which are most of the points on them
	meetings(a, b, func(second *edge, from, to exact.Point) {
		switch {
		case second.part < 0:
		case from == to:
			shared = append(shared, from)
		default:
			stretches = append(stretches, edge{Line: exact.Line{A: from.XY, B: to.XY}})
			joints[from.XY], joints[to.XY] = true, true
		}
	})
	slices.SortFunc(shared, exact.Compare)
	for _, p := range slices.CompactFunc(shared, func(p, q exact.Point) bool { return exact.Compare(p, q) == 0 }) {
		onStretch := func(e edge) bool {
			return exact.Compare(exact.Point{XY: e.A}, p) <= 0 && exact.Compare(p, exact.Point{XY: e.B}) <= 0 &&
				exact.Side(&e.Line, &p) == 0
		}
		isEnd := p.Rest() == layout.XY{} && (joints[p.XY] || a.endsIn(p.XY) || b.endsIn(p.XY))
		if !isEnd && !slices.ContainsFunc(stretches, onStretch) {
			points = append(points, []layout.XY{p.XY})
		}
	}
	return points
}

// endsIn reports whether a feature's lines end in p. As in Simple Features, two ends there make it run on.
func (s side) endsIn(p layout.XY) (odd bool) {
	for _, line := range s.layer.feature(s.member).Lines {
		if len(line) > 1 && (line[0] == p) != (line[len(line)-1] == p) {
			odd = !odd
		}
	}
	return odd
}

// linesInside returns the pieces of lines that run through the interior of a shape.
func linesInside(lines *figure, bounds box, s *overlay.Shape) [][]layout.XY {
	var segments, inside []exact.Line
	lines.near(bounds, func(e *edge) { segments = append(segments, e.Line) })
	for run := range slices.Chunk(segments, overlay.MostToCut) {
		overlay.Cut(run, []*overlay.Shape{s}, nil, func(from, to layout.XY, c overlay.Contact) {
			if c == overlay.Interior {
				inside = append(inside, exact.Line{A: from, B: to})
			}
		})
	}
	return chained(inside)
}

// Dangles reports each end of a line of A that is not within the tolerance of another line of A, or of
// a member of B. A closed line has no ends.
func (s Search) Dangles(ctx context.Context, report Report) error {
	own := Search{Settings: new(*s.Settings), A: s.A, B: s.A}
	own.Filters = nil // which compare A with itself
	for _, f := range s.Filters {
		own.Filters = append(own.Filters, Filter{f.same, [2][]int32{f.codes[0], f.codes[0]}})
	}
	return s.eachMember(ctx, func(w *worker, a int32) {
		lines := s.A.feature(a).Lines
		for part, line := range lines {
			if len(line) < 2 || line[0] == line[len(line)-1] {
				continue
			}
			for _, end := range [2]layout.XY{line[0], line[len(line)-1]} {
				met := len(lines) > 1 && s.A.reaches(w, a, end, s.Tolerance, part) ||
					own.isMet(w, a, end) || s.B != s.A && s.isMet(w, a, end)
				if !met {
					report(w.number, (&Breach{Kind: "dangle", A: s.A.row(a), B: Absent}).show([]layout.XY{end}))
				}
			}
		}
	})
}

func (s Search) isMet(w *worker, a int32, end layout.XY) bool {
	return slices.ContainsFunc(s.covers(w, a, boxOf(end, end), s.Tolerance), func(b int32) bool {
		return s.B.reaches(w, b, end, s.Tolerance, Absent)
	})
}

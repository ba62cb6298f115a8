package coverage

import (
	"cmp"
	"slices"

	"github.com/rectcheck/rectcheck/internal/geom/exact"
	"github.com/rectcheck/rectcheck/layout"
)

// merged makes one of the segments that overlap or continue each other on a straight line, in place.
// No segment's A may come after its B. The order of the result depends on the points alone.
func merged(segments []exact.Line) []exact.Line {
	slices.SortFunc(segments, func(a, b exact.Line) int { // points first, then by direction, by line and along it
		switch aIsPoint, bIsPoint := a.A == a.B, b.A == b.B; {
		case aIsPoint == bIsPoint:
			return cmp.Or(exact.Turn(b, a), exact.Orient(b.A, b.B, a.A), comparePoints(a.A, b.A))
		case aIsPoint:
			return -1
		}
		return 1
	})
	kept := segments[:min(1, len(segments))]
	for _, s := range segments[len(kept):] {
		last := &kept[len(kept)-1]
		goesOn := (&edge{Line: *last}).holds(s.A) && (s.A == s.B || last.A != last.B && exact.Turn(*last, s) == 0)
		if !goesOn {
			kept = append(kept, s)
		} else if exact.Less(last.B, s.B) {
			last.B = s.B
		}
	}
	return kept
}

// chained joins segments end to end, wherever just two of them meet.
func chained(segments []exact.Line) (lines [][]layout.XY) {
	for i, s := range segments {
		if exact.Less(s.B, s.A) { // as rounding can make it
			segments[i] = s.Reversed()
		}
	}
	segments = merged(segments)
	at, used := map[layout.XY][]int{}, make([]bool, len(segments))
	for i, s := range segments {
		at[s.A], at[s.B] = append(at[s.A], i), append(at[s.B], i)
	}
	extend := func(line []layout.XY) []layout.XY {
		for {
			end := line[len(line)-1]
			next := slices.IndexFunc(at[end], func(i int) bool { return !used[i] })
			if next < 0 || len(at[end]) != 2 {
				return line
			}
			next = at[end][next]
			if used[next], line = true, append(line, segments[next].A); segments[next].A == end {
				line[len(line)-1] = segments[next].B
			}
		}
	}
	for i, s := range segments {
		if !used[i] {
			used[i] = true
			line := extend([]layout.XY{s.B, s.A})
			slices.Reverse(line)
			lines = append(lines, slices.Compact(extend(line)))
		}
	}
	return lines
}

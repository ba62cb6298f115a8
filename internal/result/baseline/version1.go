package baseline

import (
	"math"

	"github.com/rectcheck/rectcheck/internal/result"
)

// An entry of version 1 has a box and a value, but no marker. It accepts what it did in that version.

// Measure is what a violation's measured value is, which says how its box moves as it heals.
type Measure int

// The measures.
const (
	Other  Measure = iota // the box only shrinks
	Length                // its edges move apart by what the distance gains
	Area                  // a piece that is too small grows
	Exact                 // a difference that shrank is another difference
)

// asVersion1 is the entry that version 1 would have made of the same finding.
func (e *Entry) asVersion1() *Entry {
	old := *e
	old.Marker, old.Content, old.Version1 = Marker{}, "", true
	return &old
}

// improvedSinceVersion1 gives a free entry of version 1 that the finding is what is left of, or -1.
func (m *Matcher) improvedSinceVersion1(finding *Entry, leeway Leeway) int {
	if !m.hasVersion1 || finding.hasIDs() {
		return -1
	}
	if leeway.Grid > 0 {
		reach := leeway.Grid + noise(finding.Box)
		i := m.findNear(finding, finding.leastBadness()-leeway.Slack, func(e *Entry) bool {
			return e.Version1 && holds(e.Box, finding.Box, reach) && holds(finding.Box, e.Box, reach)
		})
		if i >= 0 {
			return i
		}
	}
	return m.findNear(finding, finding.leastBadness(), func(e *Entry) bool {
		return e.Version1 && leeway.Measure != Exact && improves(finding, e, leeway.Measure)
	})
}

// improves reports whether the finding, which is no worse than e, stands where e stood.
func improves(finding, e *Entry, measure Measure) bool {
	gain, reach := max(0, e.badness()-finding.badness()), noise(e.Box)
	switch {
	case measure == Area && finding.side() < 0 && gain > 0:
		return holds(finding.Box, e.Box, reach)
	case measure == Length:
		reach += gain
	}
	return holds(e.Box, finding.Box, reach) && sharesSide(e.Box, finding.Box)
}

func sharesSide(a, b result.Box) bool {
	for i := range a {
		if math.Abs(a[i]-b[i]) <= noise(a) {
			return true
		}
	}
	return false
}

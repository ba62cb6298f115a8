package baseline

import (
	"math"
	"slices"
	"sort"
)

// Matcher pairs findings with entries, each entry at most once. Offer it every finding
// through Same before any through Improved, and through Improved before any through Changed,
// so that no finding takes the entry of one that fits it better.
type Matcher struct {
	entries []Entry
	// skip[i] is 0 for a free entry. For a taken one, no entry before i+skip[i] is free.
	skip   []int32
	free   int
	cursor int     // where the last search ended; findings come in much the order of the entries
	places *places // made when first needed
}

// Matcher starts a new pairing. It never changes f. Without byID, it ignores the ids.
func (f *File) Matcher(byID bool) *Matcher {
	entries := f.Entries
	if !byID && slices.ContainsFunc(entries, func(e Entry) bool { return e.hasIDs() }) {
		entries = slices.Clone(entries)
		for i := range entries {
			entries[i].A, entries[i].B = "", ""
		}
		sortEntries(entries)
	}
	return &Matcher{entries: entries, skip: make([]int32, len(entries)+1), free: len(entries)}
}

// Free is the number of entries that no finding has taken.
func (m *Matcher) Free() int { return m.free }

// Left yields those entries, in order.
func (m *Matcher) Left(yield func(*Entry) bool) {
	for i := range m.entries {
		if m.skip[i] == 0 && !yield(&m.entries[i]) {
			return
		}
	}
}

// Same takes an entry for the same features or place that is at least as bad, or gives nil.
// Of several it takes the least bad, which leaves the most for the findings to come.
func (m *Matcher) Same(finding *Entry) *Entry {
	return m.take(m.find(finding, finding.leastBadness()))
}

// Improved takes an entry that the finding is what is left of, or gives nil.
func (m *Matcher) Improved(finding *Entry, measure Measure) *Entry {
	return m.take(m.findNear(finding, finding.leastBadness(), func(e *Entry) bool {
		return improves(finding, e, measure)
	}))
}

// Changed takes an entry that the finding may have grown from, or gives nil.
func (m *Matcher) Changed(finding *Entry) *Entry {
	if i := m.find(finding, 0); i >= 0 {
		return m.take(i)
	}
	return m.take(m.findNear(finding, 0, func(e *Entry) bool {
		return sharesSide(e.Box, finding.Box) || holds(finding.Box, e.Box, 0) || holds(e.Box, finding.Box, 0)
	}))
}

// find gives the first free entry of the probe's identity that is bad enough, or -1.
func (m *Matcher) find(probe *Entry, badness float64) int {
	m.cursor = searchFrom(m.cursor, len(m.entries), func(i int) bool {
		order := compareIdentity(&m.entries[i], probe)
		return order > 0 || order == 0 && m.entries[i].badness() >= badness
	})
	i := m.nextFree(m.cursor)
	if i == len(m.entries) || compareIdentity(&m.entries[i], probe) != 0 {
		return -1
	}
	return i
}

// searchFrom is sort.Search for an answer that is likely to be at start or soon after it.
func searchFrom(start, n int, reached func(int) bool) int {
	if start > 0 && reached(start-1) {
		return sort.Search(start-1, reached)
	}
	end := start
	for step := 1; end < n && !reached(end); step *= 2 {
		start, end = end+1, min(n, end+step)
	}
	return start + sort.Search(end-start, func(i int) bool { return reached(start + i) })
}

// findNear is find over the places that touch the finding's, for an entry that fits.
func (m *Matcher) findNear(finding *Entry, badness float64, fits func(*Entry) bool) int {
	if finding.hasIDs() || m.free == 0 {
		return -1
	}
	if m.places == nil {
		m.places = newPlaces(m.Left)
	}
	first, probe := -1, *finding
	for box := range m.places.touching(finding.Box, noise(finding.Box)) {
		probe.Box = box
		if i := m.find(&probe, badness); i >= 0 && (first < 0 || i < first) && fits(&m.entries[i]) {
			first = i
		}
	}
	return first
}

func (m *Matcher) nextFree(i int) int {
	for m.skip[i] != 0 {
		m.skip[i] += m.skip[i+int(m.skip[i])]
		i += int(m.skip[i])
	}
	return i
}

func (m *Matcher) take(i int) *Entry {
	if i < 0 {
		return nil
	}
	m.skip[i] = 1
	m.free--
	return &m.entries[i]
}

// Measure is what a violation's measured value is, which says how its marker moves as it heals.
type Measure int

// The measures.
const (
	Other  Measure = iota // the marker only shrinks
	Length                // its edges move apart by what the distance gains
	Area                  // a piece that is too small grows
)

// improves reports whether the finding, which is no worse than e, stands where e stood.
// The shared side tells it from a new fault that happens to lie in a large marker's box.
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

// leastBadness allows for the rounding in the finding's own value.
func (e *Entry) leastBadness() float64 {
	least := e.badness() * (1 - 1e-9)
	if e.Kind != "" {
		perimeter := 2 * (e.Box[2] - e.Box[0] + e.Box[3] - e.Box[1])
		least -= perimeter * noise(e.Box)
	}
	return least
}

// noise is how far a coordinate in the box may move when a tool saves it with 15 digits.
func noise(box [4]float64) float64 {
	return 1e-13 * max(-box[0], -box[1], box[2], box[3])
}

func holds(outer, inner [4]float64, reach float64) bool {
	return inner[0] >= outer[0]-reach && inner[1] >= outer[1]-reach &&
		inner[2] <= outer[2]+reach && inner[3] <= outer[3]+reach
}

func sharesSide(a, b [4]float64) bool {
	for i := range a {
		if math.Abs(a[i]-b[i]) <= noise(a) {
			return true
		}
	}
	return false
}

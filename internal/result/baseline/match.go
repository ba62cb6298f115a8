package baseline

import (
	"slices"
	"sort"

	"github.com/rectcheck/rectcheck/internal/geom/overlay"
)

// Matcher pairs findings with entries. Offer it every finding through Same before any through
// Part, and through Part before any through Changed, so that no finding takes the entry of one
// that fits it better.
type Matcher struct {
	entries []Entry
	// skip[i] is 0 for a free entry. For a taken one, no entry before i+skip[i] is free.
	skip        []int32
	shared      map[*Entry]bool // free entries that have accepted a part of their marker
	free        int
	hasVersion1 bool
	cursor      int     // where the last search ended; findings come in much the order of the entries
	places      *places // made when first needed
	shapes      map[*Entry]*overlay.Shape
}

// Leeway is how a finding may differ from the entry that accepts it.
type Leeway struct {
	Parts Parts

	// The rest is for entries of version 1.
	Measure Measure
	// Slanted edges were not rounded to the grid then. That moves a side of the box by up to
	// Grid, and the value by up to Slack.
	Grid, Slack float64
}

// Parts says how many parts of a marker its entry accepts.
type Parts int

// The choices of Parts.
const (
	NoPart  Parts = iota // a part may be the worse fault, as a piece under a minimum area is
	OnePart              // a second part would be a second fault, such as another pair of shapes
	AnyPart              // mending the middle of a fault leaves its two ends
)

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
	return &Matcher{
		entries: entries, skip: make([]int32, len(entries)+1), free: len(entries), hasVersion1: f.HasVersion1(),
		shared: map[*Entry]bool{}, shapes: map[*Entry]*overlay.Shape{},
	}
}

// HasVersion1 reports whether an entry lacks its marker.
func (f *File) HasVersion1() bool {
	for i := range f.Entries {
		if f.Entries[i].Version1 {
			return true
		}
	}
	return false
}

// Free is the number of entries that can still accept a finding.
func (m *Matcher) Free() int { return m.free }

// Left yields the entries that have accepted nothing, in order.
func (m *Matcher) Left(yield func(*Entry) bool) {
	for i := range m.entries {
		if e := &m.entries[i]; m.skip[i] == 0 && !m.shared[e] && !yield(e) {
			return
		}
	}
}

// Same takes an entry with the same marker that is at least as bad, or gives nil.
// Of several it takes the least bad, which leaves the most for the findings to come.
func (m *Matcher) Same(finding *Entry) *Entry {
	i := m.find(finding, finding.leastBadness())
	if i >= 0 && !finding.Version1 && !finding.noWorse(&m.entries[i]) {
		i = -1
	}
	if i < 0 && m.hasVersion1 {
		i = m.find(finding.asVersion1(), finding.leastBadness())
	}
	return m.take(i)
}

// Part gives an entry that is at least as bad and whose marker holds the finding's, or nil.
// With NoPart it must be the same marker, but for the last digits.
func (m *Matcher) Part(finding *Entry, leeway Leeway) *Entry {
	i := m.findNear(finding, finding.leastBadness(), func(e *Entry) bool {
		return !e.Version1 && e.Content == finding.Content && finding.noWorse(e) &&
			(leeway.Parts != NoPart || finding.covers(e, finding.shape)) &&
			e.covers(finding, func() *overlay.Shape { return m.shapeOf(e) })
	})
	switch {
	case i < 0:
		return m.take(m.improvedSinceVersion1(finding, leeway))
	case leeway.Parts == AnyPart:
		m.shared[&m.entries[i]] = true
		return &m.entries[i]
	}
	return m.take(i)
}

func (m *Matcher) shapeOf(e *Entry) *overlay.Shape {
	if m.shapes[e] == nil {
		m.shapes[e] = e.shape()
	}
	return m.shapes[e]
}

// Changed takes an entry that the finding may have grown from, or gives nil.
func (m *Matcher) Changed(finding *Entry) *Entry {
	if finding.hasIDs() {
		i := m.nextFree(sort.Search(len(m.entries), func(i int) bool { return compareSubject(&m.entries[i], finding) >= 0 }))
		if i == len(m.entries) || compareSubject(&m.entries[i], finding) != 0 {
			return nil
		}
		return m.take(i)
	}
	i := m.findNear(finding, 0, func(e *Entry) bool { return e.Box == finding.Box })
	if i < 0 {
		i = m.findNear(finding, 0, func(e *Entry) bool {
			return sharesSide(e.Box, finding.Box) || holds(finding.Box, e.Box, 0) || holds(e.Box, finding.Box, 0)
		})
	}
	return m.take(i)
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

// findNear gives the first free entry that is about the same thing as the finding, on the same side of
// its limit and bad enough, whose box touches the finding's, and that fits. Otherwise it gives -1.
func (m *Matcher) findNear(finding *Entry, badness float64, fits func(*Entry) bool) int {
	if m.free == 0 {
		return -1
	}
	if m.places == nil {
		m.places = newPlaces(m.entries, func(i int) bool { return m.skip[i] == 0 })
	}
	first := -1
	for near := range m.places.touching(finding.Box, noise(finding.Box)) {
		if compareSubject(near, finding) != 0 || near.side() != finding.side() {
			continue
		}
		if i := m.find(near, badness); i >= 0 && (first < 0 || i < first) && fits(&m.entries[i]) {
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

// noWorse reports whether the value of a finding on the same side of the limit is no further out than
// the entry's. That can differ from comparing their badness only if the limit has changed.
func (e *Entry) noWorse(entry *Entry) bool {
	return float64(e.side())*(e.Measured-entry.Measured) <= e.badness()-e.leastBadness()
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

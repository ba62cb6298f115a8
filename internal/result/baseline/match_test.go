package baseline

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/rectcheck/rectcheck/internal/result"
)

func matcherOf(entries ...Entry) *Matcher {
	file := File{Entries: slices.Clone(entries)}
	sortEntries(file.Entries)
	return file.Matcher(true)
}

// largestPairing finds the most findings that entries can accept, by augmenting paths.
func largestPairing(entries, findings []Entry) (size int) {
	holder := map[int]int{}
	var place func(f int, tried map[int]bool) bool
	place = func(f int, tried map[int]bool) bool {
		for i, e := range entries {
			if finding := findings[f]; tried[i] || e.Rule != finding.Rule || e.Box != finding.Box || e.Measured > finding.Measured {
				continue
			}
			tried[i] = true
			if other, taken := holder[i]; !taken || place(other, tried) {
				holder[i] = f
				return true
			}
		}
		return false
	}
	for f := range findings {
		if place(f, map[int]bool{}) {
			size++
		}
	}
	return size
}

func TestSameAcceptsAsManyAsAnyPairing(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 5))
	some := func() []Entry {
		entries := make([]Entry, random.IntN(30))
		for i := range entries {
			entries[i] = Entry{Rule: "ab"[random.IntN(2):], Box: [4]float64{0, 0, 1, float64(random.IntN(3))}, Measured: float64(random.IntN(4)), Required: 5}
		}
		return entries
	}
	for range 2000 {
		entries, findings := some(), some()
		matcher, accepted := matcherOf(entries...), 0
		for i := range findings {
			if matcher.Same(&findings[i]) != nil {
				accepted++
			}
		}
		if want := largestPairing(entries, findings); accepted != want || matcher.Free() != len(entries)-want {
			t.Fatalf("accepted %d of %v against %v, want %d", accepted, findings, entries, want)
		}
	}
}

func TestWhatVersion1Accepts(t *testing.T) {
	violation := func(measured, required float64, box ...float64) Entry {
		return Entry{Rule: "r", Measured: measured, Required: required, Box: [4]float64(box)}
	}
	overlap := func(a string, area float64, box ...float64) Entry {
		return Entry{Rule: "r", Kind: "overlap", A: a, B: a, Measured: area, Box: [4]float64(box)}
	}
	wire, piece := violation(0.1, 0.14, 1, 0, 1.1, 5), violation(0.04, 0.08, 0, 0, 0.2, 0.2)
	for _, c := range []struct {
		name           string
		entry, finding Entry
		measure        Measure
		want           bool
	}{
		{"thinner", wire, violation(0.099, 0.14, 1, 0, 1.099, 5), Length, false},
		{"longer", wire, violation(0.1, 0.14, 1, 0, 1.1, 5.001), Length, false},
		{"moved", wire, violation(0.1, 0.14, 1.001, 0, 1.101, 5), Length, false},
		{"stricter rule", wire, violation(0.1, 0.15, 1, 0, 1.1, 5), Length, false},
		{"wider", wire, violation(0.12, 0.14, 0.99, 0, 1.11, 5), Length, true},
		{"wider but longer", wire, violation(0.12, 0.14, 1, 0, 1.12, 6), Length, false},
		{"shorter", wire, violation(0.1, 0.14, 1, 0, 1.1, 4), Length, true},
		{"larger piece", piece, violation(0.06, 0.08, 0, 0, 0.2, 0.3), Area, true},
		{"smaller piece", piece, violation(0.02, 0.08, 0, 0, 0.2, 0.1), Area, false},
		{"too full, not too empty", violation(0.2, 0.3, 0, 0, 9, 9), violation(0.71, 0.7, 0, 0, 9, 9), Other, false},
		{"another fault in a large box", violation(50, 0, 0, 0, 9, 9), violation(1, 0, 4, 4, 5, 5), Other, false},
		{"pair shrank elsewhere", overlap("x", 2, 0, 0, 1, 2), overlap("x", 1, 7, 7, 8, 8), Other, true},
		{"pair grew", overlap("x", 1, 0, 0, 2, 2), overlap("x", 1.000001, 0, 0, 2, 2), Other, false},
		{"sliver grew", overlap("x", 1e-12, 100, 50, 100.001, 50.001), overlap("x", 2e-12, 100, 50, 100.001, 50.001), Other, false},
		{"another pair", overlap("x", 1, 0, 0, 1, 1), overlap("y", 1, 0, 0, 1, 1), Other, false},
		{"saved with 15 digits", overlap("", 1e-6, 100, 50, 100.001, 50.001), overlap("", 1e-6+1e-16, 100-1e-13, 50, 100.001, 50.001), Other, true},
	} {
		c.entry.Version1 = true
		if got := accepts(c.entry, c.finding, Leeway{Measure: c.measure}); got != c.want {
			t.Errorf("%s: accepted is %v", c.name, got)
		}
	}
}

func accepts(entry, finding Entry, leeway Leeway) bool {
	matcher := matcherOf(entry)
	return matcher.Same(&finding) != nil || matcher.Part(&finding, leeway) != nil
}

// marked gives the entry of a finding whose marker is a ring, or else edges.
func marked(measured, required float64, edges bool, numbers ...float64) Entry {
	f := result.Finding{Box: result.Box{numbers[0], numbers[1], numbers[0], numbers[1]}}
	var points [][2]float64
	for p := range slices.Chunk(numbers, 2) {
		points = append(points, [2]float64(p))
		f.Box = result.Box{min(f.Box[0], p[0]), min(f.Box[1], p[1]), max(f.Box[2], p[0]), max(f.Box[3], p[1])}
	}
	if f.Outline = [][][][2]float64{{points}}; edges {
		for edge := range slices.Chunk(points, 2) {
			f.Edges = append(f.Edges, [2][2]float64(edge))
		}
	}
	return Entry{Box: f.Box, Marker: MarkerOf(&f), Measured: measured, Required: required}
}

func TestWhatAMarkerAccepts(t *testing.T) {
	polygon := func(numbers ...float64) Entry { return marked(0, 0, false, numbers...) }
	edges := func(measured, required float64, numbers ...float64) Entry {
		return marked(measured, required, true, numbers...)
	}
	line := func(points ...[2]float64) Entry {
		return Entry{Box: result.Box{0, 0, 9, 9}, Marker: MarkerOf(&result.Finding{Lines: [][][2]float64{points}})}
	}
	const same, part, neither = 2, 1, 0
	ell, wire := polygon(0, 0, 9, 0, 9, 1, 1, 1, 1, 9, 0, 9), edges(1, 3, 0, 0, 9, 0, 9, 1, 0, 1)
	wedge := polygon(100, 50, 100.3, 50, 100, 50.7)
	for name, c := range map[string]struct {
		entry, finding Entry
		want           int
	}{
		"spelled backward":       {ell, polygon(1, 1, 9, 1, 9, 0, 0, 0, 0, 9, 1, 9, 1, 1), same},
		"a vertex on an edge":    {ell, polygon(0, 0, 4, 0, 9, 0, 9, 1, 1, 1, 1, 9, 0, 9), same},
		"one arm":                {ell, polygon(0, 0, 9, 0, 9, 1, 0, 1), part},
		"the empty corner":       {ell, polygon(8, 8, 9, 8, 9, 9, 8, 9), neither},
		"the whole box":          {ell, polygon(0, 0, 9, 0, 9, 9, 0, 9), neither},
		"turned in its box":      {ell, polygon(9, 9, 0, 9, 0, 8, 8, 8, 8, 0, 9, 0), neither},
		"a flat one in the box":  {ell, polygon(5, 5, 6, 6, 7, 7), neither},
		"a hair thicker":         {ell, polygon(0, 0, 9, 0, 9, 1.000001, 1, 1, 1, 9, 0, 9), neither},
		"saved with 15 digits":   {wedge, polygon(100, 50, 100.3+1e-13, 50, 100, 50.7+1e-14), same},
		"cut at a rounded point": {wedge, polygon(100, 50, 100.3, 50, 100.2, 50+0.7/3, 100, 50.1), part},
		"edges swapped":          {wire, edges(1, 3, 0, 1, 9, 1, 9, 0, 0, 0), same},
		"shorter":                {wire, edges(1, 3, 2, 0, 5, 0, 5, 1, 1, 1), part},
		"longer":                 {wire, edges(1, 3, 0, 0, 10, 0, 10, 1, 0, 1), neither},
		"wider":                  {wire, edges(2, 3, 0, 0, 9, 0, 9, 2, 0, 2), neither},
		"the box's other sides":  {wire, edges(1, 3, 0, 0, 0, 1, 9, 1, 9, 0), neither},
		"one of the edges":       {wire, edges(1, 3, 0, 0, 9, 0), neither},
		"a stricter rule":        {wire, edges(1, 4, 0, 0, 9, 0, 9, 1, 0, 1), neither},
		"a looser rule":          {wire, edges(1, 2, 0, 0, 9, 0, 9, 1, 0, 1), same},
		"worse by a looser rule": {wire, edges(0.5, 2, 0, 0, 9, 0, 9, 1, 0, 1), neither},
		"a line backward":        {line([2]float64{0, 0}, [2]float64{9, 9}), line([2]float64{9, 9}, [2]float64{0, 0}), same},
		"another line":           {line([2]float64{0, 0}, [2]float64{9, 9}), line([2]float64{9, 0}, [2]float64{0, 9}), neither},
		"the box of a line":      {line([2]float64{0, 0}, [2]float64{9, 9}), polygon(0, 0, 9, 0, 9, 9, 0, 9), neither},
		"the other diagonal":     {edges(0, 0, 0, 0, 9, 9), edges(0, 0, 0, 9, 9, 0), neither},
	} {
		for parts, least := range map[Parts]int{NoPart: same, OnePart: part, AnyPart: part} {
			if got := accepts(c.entry, c.finding, Leeway{Parts: parts}); got != (c.want >= least) {
				t.Errorf("%s, with parts %d: accepted is %v", name, parts, got)
			}
		}
	}
}

func TestManyDuplicatesAreEachTakenOnce(t *testing.T) {
	const n = 50000
	entry := Entry{Kind: "overlap", Box: [4]float64{0, 0, 2, 2}, Measured: 4}
	smaller := Entry{Kind: "overlap", Box: [4]float64{0, 0, 2, 1}, Measured: 2}
	matcher := matcherOf(slices.Repeat([]Entry{entry}, 2*n)...)
	for i := range n + 1 {
		if same, improved := matcher.Same(&entry), matcher.Part(&smaller, Leeway{Parts: OnePart}); (same != nil) != (i < n) || (improved != nil) != (i < n) {
			t.Fatalf("duplicate %d: %v, %v", i, same, improved)
		}
	}
}

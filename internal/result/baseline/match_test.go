package baseline

import (
	"math/rand/v2"
	"slices"
	"testing"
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

func TestWhatIsAccepted(t *testing.T) {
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
		matcher := matcherOf(c.entry)
		if got := matcher.Same(&c.finding) != nil || matcher.Improved(&c.finding, c.measure) != nil; got != c.want {
			t.Errorf("%s: accepted is %v", c.name, got)
		}
	}
}

func TestManyDuplicatesAreEachTakenOnce(t *testing.T) {
	const n = 50000
	entry := Entry{Kind: "overlap", Box: [4]float64{0, 0, 2, 2}, Measured: 4}
	smaller := Entry{Kind: "overlap", Box: [4]float64{0, 0, 2, 1}, Measured: 2}
	matcher := matcherOf(slices.Repeat([]Entry{entry}, 2*n)...)
	for i := range n + 1 {
		if same, improved := matcher.Same(&entry), matcher.Improved(&smaller, Other); (same != nil) != (i < n) || (improved != nil) != (i < n) {
			t.Fatalf("duplicate %d: %v, %v", i, same, improved)
		}
	}
}

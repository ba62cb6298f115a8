package write

import (
	"io"
	"math/rand/v2"
	"testing"

	"github.com/rectcheck/rectcheck/internal/result"
)

func documentOf(t *testing.T, w io.Writer, r *result.Result) *document {
	t.Helper()
	return &document{output: newOutput(t.Context(), w), result: r}
}

func TestARepeatedFaultIsCountedExactlyAmongMoreThanAreTracked(t *testing.T) {
	const singles = 3 * mostTracked
	r := chipResult(nil, result.RuleSummary{ID: "a", Count: singles + singles/4})
	r.Count, r.Listed = r.Rules[0].Count, r.Rules[0].Count
	r.Findings = func(yield func(result.Finding, error) bool) {
		for i := range singles {
			box := result.Box{float64(i)}
			if !yield(result.Finding{Rule: "a", Box: box, Cell: "logic", CellBox: box}, nil) ||
				i%2 == 1 && i >= singles/2 && !yield(result.Finding{Rule: "a", Box: box, Cell: "bitcell"}, nil) {
				return
			}
		}
	}
	wantText(t, render(t, "text", r), "122,880 violations", "in bitcell, 24,576 placements", "and 98,295 more")
}

func TestFaultsAgreeWithPlainCounting(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 7))
	for range 200 {
		var findings []result.Finding
		counts := map[faultKey]int64{}
		for i := range random.IntN(100) {
			f := result.Finding{Rule: "a", Box: result.Box{float64(i)}, Cell: "xyz"[random.IntN(3):], CellBox: result.Box{float64(random.IntN(5))}}
			findings = append(findings, f)
			counts[keyOf(&f)]++
		}
		faults := documentOf(t, io.Discard, withFindings(chipResult(nil, result.RuleSummary{ID: "a"}), findings...)).faults(4)[0]
		if len(faults) != min(4, len(counts)) {
			t.Fatalf("%d faults of %d", len(faults), len(counts))
		}
		for _, g := range faults {
			for _, count := range counts {
				if g.placements != counts[keyOf(&g.first)] || count > g.placements {
					t.Fatalf("%d placements among %v", g.placements, counts)
				}
			}
			delete(counts, keyOf(&g.first))
		}
	}
}

func TestFindingsOnOneSpotAreOnePlacement(t *testing.T) {
	here, there := result.Finding{Rule: "a", Cell: "bit"}, result.Finding{Rule: "a", Cell: "bit", Box: result.Box{1, 1, 1, 1}}
	r := withFindings(chipResult(nil, result.RuleSummary{ID: "a"}), here, here, there, there)
	wantText(t, render(t, "text", r), "4 violations", "in bit, 2 placements")
}

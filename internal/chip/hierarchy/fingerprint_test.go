package hierarchy_test

import (
	"math/rand/v2"
	"testing"

	"github.com/rectcheck/rectcheck/internal/chip/chiptest"
	"github.com/rectcheck/rectcheck/internal/chip/hierarchy"
	"github.com/rectcheck/rectcheck/layout"
)

func TestAFingerprintFollowsTheFlatShapesAlone(t *testing.T) {
	printer, compared := hierarchy.NewPrinter(), 0
	of := func(chip *layout.Chip) (hierarchy.Fingerprint, bool) {
		s, err := hierarchy.NewSkeleton(chip, chiptest.Top(chip))
		if err != nil {
			t.Fatal(err)
		}
		return printer.Of(s)(0)
	}
	for seed := range uint64(100) {
		rng := rand.New(rand.NewPCG(seed, 3))
		chip := chiptest.Random(rng, chiptest.Style{Layers: 2, Extent: 1 << (4 + seed%22), Shapes: 5, Levels: 2, Slants: chiptest.Diagonal})
		nested, onGrid := of(chip)
		if !onGrid {
			continue
		}
		compared++
		flat := chiptest.Flatten(chip)
		if f, _ := of(flat); f != nested {
			t.Fatalf("seed %d: flattening changed the fingerprint", seed)
		}
		polygons := flat.Cells[0].Shapes[0].Polygons
		moved := polygons[rng.IntN(len(polygons))].Points
		for i := range moved {
			moved[i].X++
		}
		if f, _ := of(flat); f == nested {
			t.Fatalf("seed %d: moving a shape did not change the fingerprint", seed)
		}
	}
	if compared < 20 {
		t.Errorf("only %d chips were on the grid", compared)
	}
}

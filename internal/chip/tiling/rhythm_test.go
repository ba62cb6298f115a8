package tiling

import (
	"math/rand/v2"
	"testing"

	"github.com/rectcheck/rectcheck/internal/chip/hierarchy"
	"github.com/rectcheck/rectcheck/layout"
)

func planFlat(t *testing.T, rects []layout.Box) []Tile {
	t.Helper()
	top := &layout.Cell{Shapes: []layout.Shapes{{Rects: rects}}}
	chip := &layout.Chip{Layers: []layout.Layer{{}}, Cells: []*layout.Cell{top}}
	tree, err := hierarchy.Build(t.Context(), chip, top, hierarchy.Options{})
	if err != nil {
		t.Fatal(err)
	}
	tiles, err := Plan(t.Context(), []*hierarchy.Tree{tree}, Cutting{Halo: 5, Weight: 2000})
	if err != nil {
		t.Fatal(err)
	}
	return tiles
}

func TestAFlatArrayIsCutInStepWithItsPeriod(t *testing.T) {
	const pitchX, pitchY, copies = 101, 67, 190
	var rects []layout.Box
	for i := range int32(copies * copies) {
		for _, offset := range [][2]int32{{0, 0}, {13, 31}, {40, 7}, {71, 50}} {
			x, y := i%copies*pitchX+offset[0], i/copies*pitchY+offset[1]
			rects = append(rects, layout.Box{MinX: x, MinY: y, MaxX: x + 9, MaxY: y + 9})
		}
	}
	tiles := planFlat(t, rects)
	phasesX, phasesY := map[int64]bool{}, map[int64]bool{}
	for _, tile := range tiles {
		phasesX[tile.Core.MinX%pitchX], phasesY[tile.Core.MinY%pitchY] = true, true
	}
	// The chip's own side is the second phase.
	if len(tiles) < 64 || len(phasesX) != 2 || len(phasesY) != 2 {
		t.Errorf("%d tiles start at the phases %v and %v", len(tiles), phasesX, phasesY)
	}
}

// An edit then seldom moves a cut, so a cache stays useful.
func TestShapesThatDoNotRepeatAreCutInTheMiddle(t *testing.T) {
	const side, track = 1 << 14, 16
	random := rand.New(rand.NewPCG(1, 1))
	rects := []layout.Box{{MinX: 6, MinY: 6, MaxX: side - 6, MaxY: side - 6}}
	for range 100_000 {
		x, y := track*(1+random.Int32N(side/track-2)), track*(1+random.Int32N(side/track-2))
		rects = append(rects, layout.Box{MinX: x + 1, MinY: y + 1, MaxX: x + 9, MaxY: y + 9})
	}
	for _, tile := range planFlat(t, rects) {
		if tile.Core.MinX%track != 0 || tile.Core.MinY%track != 0 {
			t.Fatalf("a tile is %v", tile.Core)
		}
	}
}

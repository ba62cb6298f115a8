// Package chiptest makes random chips for tests, and the slow, plain twins to judge them by.
package chiptest

import (
	"fmt"
	"math/rand/v2"

	"github.com/rectcheck/rectcheck/layout"
)

// Style says what a random chip holds.
type Style struct {
	Layers int
	Extent int32 // of a leaf cell; small, so that shapes often abut and touch
	Shapes int   // at most, in each cell on each layer
	Levels int   // of placements
	Slants Slants
}

// Slants is which edges a chip has besides horizontal and vertical ones.
type Slants int

// The kinds of slant. Any also scales and turns some placements.
const (
	None Slants = iota
	Diagonal
	Any
)

// Random returns a chip whose last cell is its only top. Its placements overlap, take all eight
// orientations and form skewed arrays, and each cell draws shapes over those that it places.
func Random(rng *rand.Rand, style Style) *layout.Chip {
	chip := &layout.Chip{DBU: 0.001}
	for layer := range style.Layers {
		chip.Layers = append(chip.Layers, layout.Layer{Number: layer + 1})
	}
	extent := style.Extent
	for level := range style.Levels + 1 {
		cell := &layout.Cell{Name: fmt.Sprint("level", level)}
		for layer := range style.Layers {
			cell.Shapes = append(cell.Shapes, randomShapes(rng, layer, extent, style))
		}
		for i := range min(level, 1) * (1 + rng.IntN(3)) {
			placed := chip.Cells[level-1-rng.IntN(min(i+1, level))]
			cell.Placements = append(cell.Placements, randomPlacement(rng, placed, extent, style))
		}
		chip.Cells = append(chip.Cells, cell)
		extent *= 2
	}
	return chip
}

func randomShapes(rng *rand.Rand, layer int, extent int32, style Style) layout.Shapes {
	shapes := layout.Shapes{Layer: layer}
	length := func() int32 { return 1 + rng.Int32N(1+rng.Int32N(extent*2/3)) }
	for range 1 + rng.IntN(style.Shapes) {
		x, y, w, h := rng.Int32N(extent)-2, rng.Int32N(extent)-2, length(), length()
		var ring []int32
		switch kind := rng.IntN(8); {
		case kind == 0:
			ring = []int32{0, 0, w + 1, 0, w + 1, 1, 1, 1, 1, h + 1, 0, h + 1}
		case kind == 1: // crosses itself, and so winds both ways
			ring = []int32{0, 0, w, 0, w, 2 * h, 2 * w, 2 * h, 2 * w, h, 0, h}
		case kind == 2 && style.Slants != None:
			ring = []int32{0, 0, w, w, w, w + h, 0, h}
		case kind == 3 && style.Slants != None:
			ring = []int32{0, 0, -w, w, w, w}
		case kind == 4 && style.Slants == Any:
			ring = []int32{0, 0, w, length() - h, length(), h, -length(), length()}
		default:
			shapes.Rects = append(shapes.Rects, layout.Box{MinX: x, MinY: y, MaxX: x + w, MaxY: y + h})
			continue
		}
		var polygon layout.Polygon
		for i := 0; i < len(ring); i += 2 {
			polygon.Points = append(polygon.Points, layout.Point{X: x + ring[i], Y: y + ring[i+1]})
		}
		shapes.Polygons = append(shapes.Polygons, polygon)
	}
	return shapes
}

func randomPlacement(rng *rand.Rand, cell *layout.Cell, extent int32, style Style) layout.Placement {
	p := layout.Placement{
		Cell: cell, Origin: layout.Point{X: rng.Int32N(extent), Y: rng.Int32N(extent)},
		Mirror: rng.IntN(2) == 0, Quarters: uint8(rng.IntN(4)),
	}
	if style.Slants == Any && rng.IntN(5) == 0 {
		p.Quarters, p.Free = 0, &layout.Free{Degrees: float64(15 * rng.IntN(24)), Scale: float64(1+rng.IntN(3)) / 2}
	}
	if rng.IntN(2) == 0 {
		pitch := func() float64 { return float64(extent/3 + rng.Int32N(extent/2)) }
		skew := func() float64 { return float64(rng.IntN(2) * (rng.IntN(9) - 4)) }
		p.Array = &layout.Array{
			Columns: 1 + rng.Int32N(4), Rows: 1 + rng.Int32N(3),
			ColumnStep: [2]float64{pitch(), skew()}, RowStep: [2]float64{skew(), -pitch()},
		}
	}
	return p
}

// Top returns the top cell of a chip that Random made.
func Top(chip *layout.Chip) *layout.Cell { return chip.Cells[len(chip.Cells)-1] }

// Flatten returns a chip with no placements that draws the same as one that has no paths, and
// whose placements are all on the grid. All its shapes are polygons.
func Flatten(chip *layout.Chip) *layout.Chip {
	flat := &layout.Cell{Name: Top(chip).Name}
	for layer := range chip.Layers {
		flat.Shapes = append(flat.Shapes, layout.Shapes{Layer: layer, Polygons: polygonsOf(Top(chip), layer)})
	}
	return &layout.Chip{DBU: chip.DBU, Layers: chip.Layers, Cells: []*layout.Cell{flat}}
}

func polygonsOf(cell *layout.Cell, layer int) (polygons []layout.Polygon) {
	for _, shapes := range cell.Shapes {
		if shapes.Layer == layer {
			for _, box := range shapes.Rects {
				corners := box.Corners()
				polygons = append(polygons, layout.Polygon{Points: corners[:]})
			}
			polygons = append(polygons, shapes.Polygons...)
		}
	}
	for _, p := range cell.Placements {
		array := p.Array
		if array == nil {
			array = &layout.Array{Columns: 1, Rows: 1}
		}
		placed := polygonsOf(p.Cell, layer)
		for member := range array.Columns * array.Rows {
			x, y := array.Offset(member%array.Columns, member/array.Columns)
			for _, polygon := range placed {
				polygons = append(polygons, moved(polygon, p, int32(x), int32(y)))
			}
		}
	}
	return polygons
}

func moved(polygon layout.Polygon, p layout.Placement, x, y int32) (result layout.Polygon) {
	for _, point := range polygon.Points {
		if p.Mirror {
			point.Y = -point.Y
		}
		for range p.Quarters {
			point = layout.Point{X: -point.Y, Y: point.X}
		}
		result.Points = append(result.Points, layout.Point{X: point.X + p.Origin.X + x, Y: point.Y + p.Origin.Y + y})
	}
	return result
}

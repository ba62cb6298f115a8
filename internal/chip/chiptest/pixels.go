package chiptest

import "github.com/rectcheck/rectcheck/layout"

// Pixels is a rectilinear area as a set of unit squares, each named by its lower left corner.
type Pixels map[layout.Point]bool

// Paint fills rectilinear polygons, each by the non-zero rule.
func Paint(polygons []layout.Polygon) Pixels {
	pixels := Pixels{}
	for _, polygon := range polygons {
		eachPixel(layout.BoxAround(polygon.Points), func(p layout.Point) {
			winding := 0
			for i, a := range polygon.Points {
				switch b := polygon.Points[(i+1)%len(polygon.Points)]; {
				case a.X > p.X:
				case a.Y <= p.Y && p.Y < b.Y:
					winding++
				case b.Y <= p.Y && p.Y < a.Y:
					winding--
				}
			}
			if winding != 0 {
				pixels[p] = true
			}
		})
	}
	return pixels
}

func eachPixel(b layout.Box, visit func(layout.Point)) {
	for x := b.MinX; x < b.MaxX; x++ {
		for y := b.MinY; y < b.MaxY; y++ {
			visit(layout.Point{X: x, Y: y})
		}
	}
}

// Bounds returns the box around the pixels.
func (a Pixels) Bounds() layout.Box {
	box := layout.EmptyBox()
	for p := range a {
		box = box.Union(layout.Box{MinX: p.X, MinY: p.Y, MaxX: p.X + 1, MaxY: p.Y + 1})
	}
	return box
}

// Combine keeps each pixel of either set for which keep is true.
func (a Pixels) Combine(b Pixels, keep func(inA, inB bool) bool) Pixels {
	result := Pixels{}
	for _, set := range []Pixels{a, b} {
		for p := range set {
			if keep(a[p], b[p]) {
				result[p] = true
			}
		}
	}
	return result
}

// Not keeps the pixels that b lacks.
func (a Pixels) Not(b Pixels) Pixels {
	return a.Combine(b, func(inA, inB bool) bool { return inA && !inB })
}

// Size grows the set by a square, or shrinks it if d is negative.
func (a Pixels) Size(d int32) Pixels {
	if d < 0 {
		return a.Not(a.Size(1).Not(a).Size(-d))
	}
	result := Pixels{}
	for p := range a {
		eachPixel(layout.Box{MinX: p.X - d, MinY: p.Y - d, MaxX: p.X + d + 1, MaxY: p.Y + d + 1}, func(q layout.Point) { result[q] = true })
	}
	return result
}

// Pieces splits the set into connected parts.
func (a Pixels) Pieces(cornersConnect bool) []Pixels {
	var pieces []Pixels
	seen := Pixels{}
	for start := range a {
		piece, queue := Pixels{}, []layout.Point{start}
		for ; len(queue) > 0; queue = queue[1:] {
			p := queue[0]
			if !a[p] || seen[p] {
				continue
			}
			seen[p], piece[p] = true, true
			eachPixel(layout.Box{MinX: p.X - 1, MinY: p.Y - 1, MaxX: p.X + 2, MaxY: p.Y + 2}, func(q layout.Point) {
				if cornersConnect || q.X == p.X || q.Y == p.Y {
					queue = append(queue, q)
				}
			})
		}
		if len(piece) > 0 {
			pieces = append(pieces, piece)
		}
	}
	return pieces
}

// Holes returns what each piece encloses, islands included. Corners do not connect holes.
func (a Pixels) Holes() []Pixels {
	var holes []Pixels
	for _, piece := range a.Pieces(true) {
		b, around := piece.Bounds(), Pixels{}
		eachPixel(layout.Box{MinX: b.MinX - 1, MinY: b.MinY - 1, MaxX: b.MaxX + 1, MaxY: b.MaxY + 1}, func(p layout.Point) { around[p] = true })
		for _, empty := range around.Not(piece).Pieces(false) {
			if !empty[layout.Point{X: b.MinX - 1, Y: b.MinY - 1}] {
				holes = append(holes, empty)
			}
		}
	}
	return holes
}

// Edge is a stretch of boundary with the area on its left.
type Edge struct{ From, To layout.Point }

// Edges returns the maximal edges.
func (a Pixels) Edges() []Edge {
	var edges []Edge
	for _, side := range [4]struct{ along, corner layout.Point }{
		{layout.Point{X: 1}, layout.Point{}},
		{layout.Point{Y: 1}, layout.Point{X: 1}},
		{layout.Point{X: -1}, layout.Point{X: 1, Y: 1}},
		{layout.Point{Y: -1}, layout.Point{Y: 1}},
	} {
		step := func(p layout.Point, n int32) layout.Point {
			return layout.Point{X: p.X + n*side.along.X, Y: p.Y + n*side.along.Y}
		}
		open := func(p layout.Point) bool {
			return a[p] && !a[layout.Point{X: p.X + side.along.Y, Y: p.Y - side.along.X}]
		}
		for p := range a {
			if !open(p) || open(step(p, -1)) {
				continue
			}
			length := int32(1)
			for open(step(p, length)) {
				length++
			}
			from := layout.Point{X: p.X + side.corner.X, Y: p.Y + side.corner.Y}
			edges = append(edges, Edge{from, step(from, length)})
		}
	}
	return edges
}

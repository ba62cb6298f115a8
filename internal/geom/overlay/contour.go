package overlay

import (
	"math"
	"slices"

	"github.com/rectcheck/rectcheck/internal/base/disjoint"
	"github.com/rectcheck/rectcheck/internal/geom/exact"
)

// Contour is a closed run of edges. Pieces that touch at a corner share their outline, and
// holes that touch at a corner are separate.
type Contour struct {
	Edges []int32 // indices into Region.Edges, in order
	Hole  bool
	Area  float64 // enclosed; positive for holes too
}

// Contours returns one outline for each piece, and its holes.
func (r Region) Contours() []Contour {
	loops := cycles(r.successors(false))
	contours := make([]Contour, len(loops))
	for i, loop := range loops {
		area := exact.Area(func(yield func(from, to exact.Point) bool) {
			for k := 0; k < len(loop) && yield(r.vertices(loop[k])); k++ {
			}
		})
		contours[i] = Contour{loop, !r.edges[loop[0]].forward, math.Abs(area)}
	}
	return contours
}

// Pieces numbers the connected pieces from 0, and gives each of Edges its piece's number.
// Corners connect, and a hole belongs to the piece around it.
func (r Region) Pieces() (labels []int32, count int) {
	vertices := disjoint.New(len(r.points))
	for i := range r.edges {
		e := &r.edges[i]
		vertices.Unite(int(e.start), int(e.end))
		if !e.forward {
			vertices.Unite(int(e.start), int(r.edges[e.under].start))
		}
	}
	count = vertices.Number()
	labels = make([]int32, len(r.edges))
	for i := range r.edges {
		labels[i] = vertices[r.edges[i].start]
	}
	return labels, count
}

// Holes returns each empty face that r encloses. Faces that touch at a corner are separate.
func (r Region) Holes() []Region {
	faceOf := r.faces(r.successors(false), false)
	holes := make([]Region, faceOf.Number()-1)
	borders := make([][]int32, len(holes)+1)
	for i := range r.edges {
		borders[faceOf[i]] = append(borders[faceOf[i]], int32(i))
	}
	outside := int(faceOf[len(r.edges)])
	for i, border := range slices.Delete(borders, outside, outside+1) {
		var b Builder
		for _, edge := range border {
			from, to := r.vertices(edge)
			b.begin().addEdge(to, from, r.edges[edge].line, winding{first: 1})
		}
		holes[i] = b.Region()
	}
	return holes
}

// faces groups the edges by the filled face beside them, or by the empty one. One further
// member stands for the face without end.
func (r Region) faces(next []int32, filled bool) disjoint.Sets {
	faceOf := disjoint.New(len(r.edges) + 1)
	for i := range r.edges {
		faceOf.Unite(i, int(next[i]))
		switch e := &r.edges[i]; {
		case e.forward == filled: // the face is above it
		case e.under == none:
			faceOf.Unite(i, int(int32(len(r.edges))))
		default:
			faceOf.Unite(i, int(e.under))
		}
	}
	return faceOf
}

// spoke is an edge as seen from one of its vertices.
type spoke struct {
	vertex, edge int32
	backward     bool // the edge ends here in the order of the sweep
}

// successors returns for each edge the next one. Where several edges leave a vertex, it is
// the one across the filled wedge, or else the one across the empty wedge.
func (r Region) successors(acrossFilled bool) []int32 {
	const several = -2
	leaving := slices.Repeat([]int32{none}, len(r.points))
	for i := range r.edges {
		if from, _ := r.edges[i].ends(); leaving[from] == none {
			leaving[from] = int32(i)
		} else {
			leaving[from] = several
		}
	}
	next := make([]int32, len(r.edges))
	var spokes []spoke
	for i := range r.edges {
		e := &r.edges[i]
		_, to := e.ends()
		next[i] = leaving[to]
		if leaving[e.start] == several {
			spokes = append(spokes, spoke{e.start, int32(i), false})
		}
		if leaving[e.end] == several {
			spokes = append(spokes, spoke{e.end, int32(i), true})
		}
	}
	slices.SortFunc(spokes, r.anticlockwise)
	for len(spokes) > 0 {
		n := 1
		for n < len(spokes) && spokes[n].vertex == spokes[0].vertex {
			n++
		}
		turn := 1
		if acrossFilled {
			turn = n - 1
		}
		for i, s := range spokes[:n] {
			if arrives := r.edges[s.edge].forward == s.backward; arrives {
				next[s.edge] = spokes[(i+turn)%n].edge
			}
		}
		spokes = spokes[n:]
	}
	return next
}

func (r Region) anticlockwise(a, b spoke) int {
	switch {
	case a.vertex != b.vertex:
		return int(a.vertex - b.vertex)
	case a.backward == b.backward:
		return exact.Turn(r.edges[b.edge].line, r.edges[a.edge].line)
	case a.backward:
		return 1
	}
	return -1
}

// cycles lists the cycles of a permutation, each from its least member.
func cycles(next []int32) [][]int32 {
	var loops [][]int32
	all, seen := make([]int32, 0, len(next)), make([]bool, len(next))
	for first := range next {
		start := len(all)
		for at := int32(first); !seen[at]; at = next[at] {
			seen[at], all = true, append(all, at)
		}
		if len(all) > start {
			loops = append(loops, all[start:len(all):len(all)])
		}
	}
	return loops
}

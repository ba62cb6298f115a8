package overlay

import (
	"math"
	"slices"

	"github.com/rectcheck/rectcheck/internal/exact"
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
		area := exact.Area(len(loop), func(k int) (from, to exact.Point) { return r.vertices(loop[k]) })
		contours[i] = Contour{loop, !r.edges[loop[0]].forward, math.Abs(area)}
	}
	return contours
}

// Pieces numbers the connected pieces from 0, and gives each of Edges its piece's number.
// Corners connect, and a hole belongs to the piece around it.
func (r Region) Pieces() (labels []int32, count int) {
	vertices := newSets(len(r.points))
	for i := range r.edges {
		e := &r.edges[i]
		vertices.unite(e.start, e.end)
		if !e.forward {
			vertices.unite(e.start, r.edges[e.under].start)
		}
	}
	count = vertices.number()
	labels = make([]int32, len(r.edges))
	for i := range r.edges {
		labels[i] = vertices[r.edges[i].start]
	}
	return labels, count
}

// Polygons returns r as GeoJSON nests it: for each polygon its outline, anticlockwise, and
// then its holes, with the first position repeated. No ring touches itself and each polygon's
// interior is connected, until the vertices are rounded.
func (r Region) Polygons() [][][][2]float64 {
	next := r.successors(true)
	polygonOf := newSets(len(r.edges))
	for i := range r.edges {
		polygonOf.unite(int32(i), next[i])
		if !r.edges[i].forward {
			polygonOf.unite(int32(i), r.edges[i].under)
		}
	}
	polygons := make([][][][2]float64, polygonOf.number())
	r.untangle(next)
	for _, loop := range cycles(next) {
		ring := make([][2]float64, 0, len(loop)+1)
		for _, edge := range loop {
			from, _ := r.vertices(edge)
			ring = append(ring, [2]float64{from.X, from.Y})
		}
		// An outline has the lowest edge of its polygon, so it comes first.
		polygons[polygonOf[loop[0]]] = append(polygons[polygonOf[loop[0]]], append(ring, ring[0]))
	}
	return polygons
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

// untangle cuts each cycle of next wherever it comes back to a vertex.
func (r Region) untangle(next []int32) {
	arrival := slices.Repeat([]int32{none}, len(r.points)) // a place in path
	var path []int32
	for _, loop := range cycles(next) {
		for _, edge := range loop {
			from, to := r.edges[edge].ends()
			arrival[from], path = int32(len(path)), append(path, edge)
			if back := arrival[to]; back != none {
				for i, closed := range path[back:] {
					from, _ = r.edges[closed].ends()
					arrival[from] = none
					next[closed] = path[int(back)+(i+1)%len(path[back:])]
				}
				path = path[:back]
			}
		}
	}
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

// sets is a union-find forest in which a parent is never greater than its child.
type sets []int32

func newSets(n int) sets {
	s := make(sets, n)
	for i := range s {
		s[i] = int32(i)
	}
	return s
}

func (s sets) find(i int32) int32 {
	for s[i] != i {
		s[i] = s[s[i]]
		i = s[i]
	}
	return i
}

func (s sets) unite(i, j int32) {
	i, j = s.find(i), s.find(j)
	s[max(i, j)] = min(i, j)
}

// number replaces each entry by its set's number, and returns the number of sets.
func (s sets) number() (count int) {
	for i, parent := range s {
		if parent == int32(i) {
			s[i] = int32(count)
			count++
		} else {
			s[i] = s[parent]
		}
	}
	return count
}

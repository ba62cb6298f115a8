package overlay

// runBits is the logarithm of the number of edges in the smallest run.
const runBits = 3

// runs finds whether two edges of a ring meet, by the boxes around runs of 8 edges, of 16, and so on.
// On a coast or a border only neighbouring runs meet, so it takes a tenth of a sweep's time.
type runs struct {
	ring   []XY
	levels [][]Box
	budget int // how many more pairs of runs it may look into
}

// isPlainlySimple reports whether the edges of a ring meet only where one follows the other.
// It is also false for a ring so tangled that a sweep is the quicker way to know.
func isPlainlySimple(ring []XY) bool {
	if len(ring) <= shortRing {
		return IsShortAndSimple(ring)
	}
	level := make([]Box, (len(ring)-1)>>runBits+1)
	for i := range level {
		level[i] = boxAroundEdges(ring, i<<runBits, min(len(ring), (i+1)<<runBits))
	}
	r := runs{ring: ring, levels: [][]Box{level}, budget: 4 * len(ring)}
	for len(level) > 1 {
		above := make([]Box, (len(level)+1)/2)
		for i := range above {
			above[i] = level[2*i].union(level[min(2*i+1, len(level)-1)])
		}
		level, r.levels = above, append(r.levels, above)
	}
	return r.apart(len(r.levels)-1, 0, 0)
}

// apart reports whether the edges of run i keep clear of those of run j, which is not an earlier one.
func (r *runs) apart(level, i, j int) bool {
	boxes := r.levels[level]
	if j >= len(boxes) || !boxes[i].meets(&boxes[j]) {
		return true
	}
	if r.budget--; r.budget < 0 {
		return false
	}
	if level == 0 {
		return r.edgesApart(i<<runBits, j<<runBits, &boxes[j])
	}
	return r.apart(level-1, 2*i, 2*j) && r.apart(level-1, 2*i, 2*j+1) && r.apart(level-1, 2*i+1, 2*j+1) &&
		(i == j || r.apart(level-1, 2*i+1, 2*j))
}

// edgesApart passes over neighbours: an edge that folds back on one also meets an edge that is none.
func (r *runs) edgesApart(first, second int, around *Box) bool {
	n := len(r.ring)
	for i := first; i < min(n-2, first+1<<runBits); i++ {
		a, b := r.ring[i], r.ring[i+1]
		box := Box{a.X, a.Y, a.X, a.Y}
		if box.add(b); !box.meets(around) {
			continue
		}
		for j := max(second, i+2); j < min(n, n-1+i, second+1<<runBits); j++ {
			if c, d := edgeOf(r.ring, j); !box.isBeside(c, d) && straddles(a, b, c, d) && straddles(c, d, a, b) {
				return false
			}
		}
	}
	return true
}

func edgeOf(ring []XY, i int) (from, to XY) {
	if i+1 < len(ring) {
		return ring[i], ring[i+1]
	}
	return ring[i], ring[0]
}

func boxAroundEdges(ring []XY, from, to int) Box {
	box := boxAround(ring[from:to])
	box.add(ring[to%len(ring)])
	return box
}

// isBeside reports whether both points lie beyond one side of the box.
func (b *Box) isBeside(p, q XY) bool {
	return p.X < b.MinX && q.X < b.MinX || p.X > b.MaxX && q.X > b.MaxX ||
		p.Y < b.MinY && q.Y < b.MinY || p.Y > b.MaxY && q.Y > b.MaxY
}

package boxtree

import (
	"cmp"
	"slices"

	"github.com/rectcheck/rectcheck/internal/base/hugepage"
	"github.com/rectcheck/rectcheck/internal/base/pool"
)

const (
	// LeafSize is the most boxes that a leaf holds.
	LeafSize = 48
	// lowestBranch is the size under which a subtree is one branch of leaves.
	lowestBranch = 768
	// fanOut is the number of children at which a larger branch is full.
	fanOut = 24
	// leastPerJob is the fewest boxes that are worth a goroutine.
	leastPerJob = 8192
)

// A Part is a subtree to be: positions Start to End-1 of a Splitter's order.
type Part[S any] struct {
	Start, End int
	State      S
	// Mirrored parts get a Mirror from their Splitter, which is a Mirrorer.
	Mirrored bool
}

// Len returns the number of boxes in the part.
func (p Part[S]) Len() int { return p.End - p.Start }

// A Splitter defines a structure. Its methods are called concurrently, for
// parts that share no position.
type Splitter[K cmp.Ordered, S any] interface {
	// Split reorders a part and appends its children to dst: at most three,
	// none of them empty.
	Split(dst []Part[S], part Part[S]) []Part[S]
	// Leaf fills ids with those of the boxes from position start on, and says where their
	// coordinates are: the ith is box rows[i] of boxes.
	Leaf(ids []int32, start int) (boxes []K, rows []int32)
}

var firstRows = func() (rows [LeafSize]int32) {
	for i := range rows {
		rows[i] = int32(i)
	}
	return rows
}()

// FirstRows returns the rows of a leaf whose n boxes lie side by side. They must not be changed.
func FirstRows(n int) []int32 { return firstRows[:n] }

// A Mirrorer is a Splitter that marks some parts as Mirrored.
type Mirrorer[K cmp.Ordered, S any] interface {
	Mirror(part Part[S]) *Mirror[K]
}

type builder[K cmp.Ordered, S any] struct {
	*Tree[K]
	splitter Splitter[K, S]
}

// Build makes the tree of the root part, which starts at 0, on up to jobs
// goroutines. It copies the boxes.
func Build[K cmp.Ordered, S any](dims int, splitter Splitter[K, S], root Part[S], jobs int) *Tree[K] {
	width := 2 * dims
	t := &Tree[K]{dims: dims, ids: hugepage.Make[int32](root.End)}
	size := width * root.End
	store := hugepage.Make[K](size + 2*width + blockPadding)
	t.coords, t.bounds = store[:size], store[size:]
	if root.End >= sketchFrom && canSketch[K](dims) {
		t.sketches = hugepage.Make[int8](size + sketchPadding)
	}
	if root.End > LeafSize {
		t.Root.Branch = new(Branch[K])
	}
	if root.End > 0 {
		b := builder[K, S]{Tree: t, splitter: splitter}
		b.subtree(&t.Root, root, t.bounds, jobs)
		copy(t.bounds[dims:width], t.bounds[width+dims:])
	}
	return t
}

// subtree builds n, and writes its extremes: the least of each coordinate, and
// then the greatest.
func (b *builder[K, S]) subtree(n *Node[K], part Part[S], extremes []K, jobs int) {
	n.start, n.count = int32(part.Start), int32(part.Len())
	if n.IsLeaf() {
		b.leaf(n, extremes)
		return
	}
	if part.Mirrored {
		n.Mirror = b.splitter.(Mirrorer[K, S]).Mirror(part)
	}
	parts := b.divide(part)
	n.Children, n.branches = nodesFor[K](parts)
	size := 4 * b.dims
	children := make([]K, size*len(parts))
	if jobs = min(jobs, part.Len()/leastPerJob); jobs <= 1 {
		for i, p := range parts {
			b.subtree(&n.Children[i], p, children[size*i:], 1)
		}
	} else {
		pool.Each(jobs, len(parts), func(i int) {
			share := (jobs*parts[i].Len() + part.Len()/2) / part.Len()
			b.subtree(&n.Children[i], parts[i], children[size*i:], 2*share)
		})
	}
	b.summarize(n.Branch, children, extremes)
	if b.sketches != nil {
		b.sketchLeaves(n.Branch)
	}
}

// nodesFor makes a node for each part, with an empty branch unless it is to be a leaf.
func nodesFor[K cmp.Ordered, S any](parts []Part[S]) (nodes []Node[K], branches []Branch[K]) {
	count := 0
	for i := range parts {
		count += Bit[int](parts[i].Len() > LeafSize)
	}
	nodes, branches = make([]Node[K], len(parts)), make([]Branch[K], 0, count)
	for i := range parts {
		if parts[i].Len() > LeafSize {
			branches = branches[:len(branches)+1]
			nodes[i].Branch = &branches[len(branches)-1]
		}
	}
	return nodes, branches
}

// divide splits the largest piece of a part until the pieces fill a branch.
func (b *builder[K, S]) divide(part Part[S]) []Part[S] {
	small, most := lowestBranch, fanOut
	if part.Len() <= lowestBranch {
		small, most = LeafSize, maxBlock-1
	}
	parts := b.splitter.Split(make([]Part[S], 0, fanOut+1), part)
	for len(parts) < most {
		largest, size := -1, small
		for i := range parts {
			if p := &parts[i]; p.End-p.Start > size && !p.Mirrored {
				largest, size = i, p.End-p.Start
			}
		}
		if largest < 0 {
			break
		}
		next := parts[largest]
		parts = b.splitter.Split(slices.Delete(parts, largest, largest+1), next)
	}
	return parts
}

func (b *builder[K, S]) leaf(n *Node[K], extremes []K) {
	boxes, rows := b.splitter.Leaf(b.leafIDs(n), int(n.start))
	block, _ := b.entries(n)
	Gather(block, boxes, rows, extremes, 2*b.dims)
}

// summarize fills a branch's block, and its extremes, from its children's.
func (b *builder[K, S]) summarize(br *Branch[K], children, extremes []K) {
	width, size := 2*b.dims, len(br.Children)
	br.block = make([]K, width*size+max(width, blockPadding))
	for c := range width {
		least, greatest := children[c], children[width+c]
		outer, inner := b.bound(c)
		for i := range size {
			child := children[2*width*i:]
			br.block[c*size+i] = child[outer]
			least, greatest = min(least, child[c]), max(greatest, child[width+c])
		}
		extremes[c], extremes[width+c] = least, greatest
		b.core(br)[c] = extremes[inner]
	}
}

// bound returns where in a subtree's extremes coordinate c of its bounds is,
// and where that of its core.
func (t *Tree[K]) bound(c int) (outer, inner int) {
	if c < t.dims {
		return c, 2*t.dims + c
	}
	return 2*t.dims + c, c
}

package tile

import (
	"context"
	"slices"
	"sync"

	"github.com/rectcheck/rectcheck/internal/base/disjoint"
	"github.com/rectcheck/rectcheck/internal/geom/region"
)

// KLayout merges a layer's holes before it measures them. A hole that lies within another, or
// meets a large one at a corner, is then part of that one, however far away its rim is. So when
// small holes turn up, one more pass finds how the layer's pieces and the empty spaces between
// them connect across the whole chip.

const (
	nudge = 1.0 / 1024 // moves a point off an edge
	plug  = 1.0 / 16   // half the side of the square that closes the gap where corners meet
)

// atlas numbers the pieces and the empty spaces that cross the borders of cores.
type atlas struct {
	lock     sync.Mutex
	count    int
	contacts borders
	adjacent [][2]int // a piece and a space beside it
}

// probe asks whether a point's piece lies beside the space around the chip, or whether a point's
// empty space is that one.
type probe struct {
	at      xy
	inPiece bool
	hole    int
	number  int // in the atlas, of what decides it
}

const (
	enclosed = -1 // the number of what does not leave its core
	unknown  = -2 // that of a probe which hit a sliver thinner than nudge
)

// emitOutermost emits the holes of a layer that are not part of another hole.
func (e *engine) emitOutermost(ctx context.Context, layer *Layer, holes []Fragment, emit func(worker int, f *Finding)) error {
	if len(holes) == 0 {
		return nil
	}
	pass, err := e.survey(ctx, []*Layer{layer}, Cutting{KeepEmpty: true})
	if err != nil {
		return err
	}
	probes, chart := probesByTile(pass, holes), &atlas{contacts: borders{}}
	err = pass.each(ctx, 0, len(pass.tiles), len(pass.tiles), func(w *worker, tile int) error {
		w.enter(pass.program, &pass.tiles[tile])
		w.expand()
		w.chart(layer, chart, probes[tile])
		return nil
	})
	if err != nil {
		return err
	}
	exposed, inner := chart.exposed(), make([]bool, len(holes))
	for _, p := range slices.Concat(probes...) {
		if p.number == enclosed || p.number != unknown && !exposed[p.number] {
			inner[p.hole] = true
		}
	}
	for i := range holes {
		if !inner[i] {
			emit(0, holes[i].finding())
		}
	}
	return nil
}

func probesByTile(pass *engine, holes []Fragment) [][]probe {
	cores, probes := indexCores(pass.tiles, pass.Index), make([][]probe, len(pass.tiles))
	add := func(p probe) {
		tile := slices.Min(cores.Append(nil, []float64{p.at.X, p.at.Y, p.at.X, p.at.Y}, true))
		probes[tile] = append(probes[tile], p)
	}
	for i, hole := range holes {
		leftmost := hole.Anchors[0].At
		add(probe{at: xy{X: leftmost.X - nudge, Y: leftmost.Y}, inPiece: true, hole: i})
		for _, p := range hole.beyond {
			add(probe{at: p, hole: i})
		}
	}
	return probes
}

// chart adds the current tile to an atlas, and gives its probes their numbers.
func (w *worker) chart(layer *Layer, a *atlas, probes []probe) {
	window := w.window(layer)
	solid := w.regions.Or(w.layer(layer), w.regions.Merge(nil, plugs(w.layer(layer)), window))
	empty := w.regions.Not(w.regions.Rect(window), solid)
	pieces, spaces := w.enrol(a, 0, solid), w.enrol(a, 1, empty)
	var adjacent [][2]int
	around := slices.Clone(pieces) // a piece that stays in the core is known by the space around it
	for _, contour := range solid.Contours() {
		piece := solid.PieceOf(contour.Edges[0])
		for _, space := range w.spacesBeside(solid, contour, empty, region.BoxOf(window)) {
			switch {
			case spaces[space] == enclosed:
			case pieces[piece] == enclosed:
				around[piece] = spaces[space]
			default:
				adjacent = append(adjacent, [2]int{pieces[piece], spaces[space]})
			}
		}
	}
	for i := range probes {
		p, r, numbers := &probes[i], empty, spaces
		if p.inPiece {
			r, numbers = solid, around
		}
		p.number = unknown
		if edge := w.floorUnder(r, movePoint(w.toTop.Inverse(), p.at)); edge >= 0 {
			p.number = numbers[r.PieceOf(edge)]
		}
	}
	a.lock.Lock()
	defer a.lock.Unlock()
	a.adjacent = append(a.adjacent, adjacent...)
}

// plugs covers each point where corners meet, so that empty spaces do not connect there.
func plugs(r *region.Region) [][]xy {
	var rings [][]xy
	for _, p := range r.Pinches() {
		rings = append(rings, []xy{{X: p.X - plug, Y: p.Y - plug}, {X: p.X + plug, Y: p.Y - plug}, {X: p.X + plug, Y: p.Y + plug}, {X: p.X - plug, Y: p.Y + plug}})
	}
	return rings
}

// spacesBeside returns the pieces of empty along a contour. They change only at the window's rim.
func (w *worker) spacesBeside(solid *region.Region, contour region.Contour, empty *region.Region, window region.Box) (spaces []int32) {
	edges := contour.Edges
	if wellInside(window, contour.Bounds) {
		edges = edges[:1]
	}
	for i, edge := range edges {
		vertex := solid.Edge(edge).From
		if i > 0 && wellInside(window, region.Between(vertex, vertex)) {
			continue
		}
		w.near = w.regions.AppendNear(w.near[:0], empty, region.Between(vertex, vertex))
		for _, other := range w.near {
			if empty.Edge(other).From == vertex {
				spaces = append(spaces, empty.PieceOf(other))
			}
		}
	}
	return spaces
}

// enrol gives a number to each piece of a region that meets the core's border.
func (w *worker) enrol(a *atlas, layer int, r *region.Region) []int {
	core, pieces := w.coreBox(), r.Pieces()
	numbers := slices.Repeat([]int{enclosed}, len(pieces))
	for i := range pieces {
		if wellInside(core, pieces[i].Bounds) {
			continue
		}
		w.edges = r.AppendEdges(w.edges[:0], &pieces[i])
		f := Fragment{Test: Present, Contacts: contacts(core, w.edges)}
		if f.Contacts == nil {
			continue
		}
		f = f.moved(w.toTop)
		a.lock.Lock()
		numbers[i] = a.count
		a.contacts.add(layer, a.count, f.Contacts)
		a.count++
		a.lock.Unlock()
	}
	return numbers
}

// exposed tells for each number whether it is the space around the chip, or a piece beside it.
// That space alone reaches the rim of the tiles, where nothing meets it from the other side.
func (a *atlas) exposed() []bool {
	groups, isExposed := disjoint.New(a.count), make([]bool, a.count)
	for _, open := range a.contacts.join(groups) {
		isExposed[groups.Find(open)] = true
	}
	for _, pair := range a.adjacent {
		if isExposed[groups.Find(pair[1])] {
			isExposed[groups.Find(pair[0])] = true
		}
	}
	for i := range isExposed {
		isExposed[i] = isExposed[groups.Find(i)]
	}
	return isExposed
}

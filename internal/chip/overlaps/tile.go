package overlaps

import (
	"cmp"
	"context"

	"github.com/rectcheck/rectcheck/internal/chip/hierarchy"
	"github.com/rectcheck/rectcheck/internal/index/boxindex"
	"github.com/rectcheck/rectcheck/internal/index/where"
	"github.com/rectcheck/rectcheck/internal/result"
	"github.com/rectcheck/rectcheck/internal/result/collect"
	"github.com/rectcheck/rectcheck/layout"
)

// overlapWorker searches one tile after another, and keeps its memory between them.
type overlapWorker struct {
	*topOverlaps
	batch *collect.Batch

	walker  hierarchy.Walker
	members []member
	open    []openMember   // from the top down to the placement being walked
	layers  [2][]tileLayer // by file and layer
	judge   pairJudge
	shapes  [2]result.Shape
}

// member is a placement that reaches the tile.
type member struct {
	hierarchy.Instance
	parent *member
	depth  int
	path   string   // once it has been needed
	cells  []string // likewise: the named cells from the top down to it
}

type openMember struct {
	walked *hierarchy.Instance
	kept   *member
}

// tileLayer is the shapes of a layer that reach the tile.
type tileLayer struct {
	name   string
	shapes []placedShape
	boxes  []int32
	index  *boxindex.Index[int32]
}

// placedShape is a shape in the top's frame.
type placedShape struct {
	box      layout.Box
	isBox    bool // it is all of its box, or is judged as if it were
	large    bool // it has proved to be made of many rectangles
	shape    *hierarchy.Shape
	in       *member
	prepared *chipPolygon // once it has been needed
}

func newOverlapWorker(t *topOverlaps, batch *collect.Batch) *overlapWorker {
	w := &overlapWorker{topOverlaps: t, batch: batch}
	for i, file := range t.files {
		for _, layer := range file.Chip.Layers {
			w.layers[i] = append(w.layers[i], tileLayer{name: layer.String()})
		}
	}
	w.judge = pairJudge{touching: t.options.Touching, minArea: t.minArea, tolerance: t.tolerance, outlines: !t.out.CountsOnly()}
	w.walker.Enter = w.enter
	return w
}

// search reports the pairs for which the tile holds the lower left corner of what their boxes
// share. A tile holds its lower and left borders, so that each pair belongs to exactly one.
func (w *overlapWorker) search(ctx context.Context, core hierarchy.Box) error {
	window := hierarchy.Box{MinX: core.MinX, MinY: core.MinY, MaxX: core.MaxX - 1, MaxY: core.MaxY - 1}
	w.members = w.members[:0]
	for file := range w.trees {
		w.gather(file, window)
	}
	for _, pair := range w.pairs {
		first, second := &w.layers[0][pair.first], &w.layers[len(w.trees)-1][pair.second]
		if len(first.shapes) == 0 || len(second.shapes) == 0 {
			continue
		}
		visit := func(_ int, i, j int32) bool {
			a, b := &first.shapes[i], &second.shapes[j]
			if int64(max(a.box.MinX, b.box.MinX)) >= core.MinX && int64(max(a.box.MinY, b.box.MinY)) >= core.MinY {
				w.consider(pair.rule, first, second, a, b)
			}
			return true
		}
		var err error
		if first == second {
			err = first.indexed(w.index).Pairs(ctx, w.options.Touching, 1, visit)
		} else {
			err = first.indexed(w.index).Join(ctx, *second.indexed(w.index), w.options.Touching, 1, visit)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (l *tileLayer) indexed(kind boxindex.Kind) *boxindex.Index[int32] {
	if l.index == nil {
		l.index = new(boxindex.Build(kind, 2, l.boxes, 1))
	}
	return l.index
}

func (w *overlapWorker) gather(file int, window hierarchy.Box) {
	layers := w.layers[file]
	for i := range layers {
		layers[i].shapes, layers[i].boxes, layers[i].index = layers[i].shapes[:0], layers[i].boxes[:0], nil
	}
	top := &w.trees[file].Top
	w.open = append(w.open[:0], openMember{top, &member{Instance: *top}})
	w.walker.Visit = func(in *hierarchy.Instance, shape *hierarchy.Shape) bool {
		box := in.Node.BoxOf(shape, in.Transform)
		if box.Touches(window) && (w.options.Boxes || box.Area() > 0) &&
			(w.filter == nil || w.filter.MatchDrawn(&where.Drawn{Node: in.Node, Shape: shape, Transform: in.Transform})) {
			l, b := &layers[shape.Layer], box.Narrow()
			isBox := w.options.Boxes || shape.IsRect() && keepsAxes(in.Transform)
			l.shapes = append(l.shapes, placedShape{box: b, isBox: isBox, shape: shape, in: w.kept(in)})
			l.boxes = append(l.boxes, b.MinX, b.MinY, b.MaxX, b.MaxY)
		}
		return true
	}
	w.walker.Walk(top, window.Grown(w.reach))
}

func keepsAxes(t hierarchy.Transform) bool {
	if t.OnGrid() {
		return true
	}
	m := t.Affine()
	return m.XY == 0 && m.YX == 0 || m.XX == 0 && m.YY == 0
}

// enter copies an instance, which the walker will overwrite.
func (w *overlapWorker) enter(in *hierarchy.Instance) bool {
	parent := w.kept(in.Parent)
	w.members = append(w.members, member{Instance: *in, parent: parent, depth: parent.depth + 1})
	kept := &w.members[len(w.members)-1]
	kept.Parent = &parent.Instance
	w.open = append(w.open, openMember{in, kept})
	return true
}

// kept returns the copy of an instance that the walk is in, and forgets those below it.
func (w *overlapWorker) kept(in *hierarchy.Instance) *member {
	for w.open[len(w.open)-1].walked != in {
		w.open = w.open[:len(w.open)-1]
	}
	return w.open[len(w.open)-1].kept
}

func (w *overlapWorker) consider(rule int, first, second *tileLayer, a, b *placedShape) {
	if first == second && drawnOrder(a, b) > 0 {
		a, b = b, a
	}
	shared, found := w.judge.relate(a, b)
	switch {
	case !found:
	case w.out.CountsOnly():
		w.batch.Count(rule, 1)
	default:
		w.shapes = [2]result.Shape{w.describe(first, a), w.describe(second, b)}
		f := w.finding(&shared, a.in, b.in)
		w.batch.Add(rule, &f)
	}
}

// drawnOrder orders the shapes of a layer as the file has them: a cell's own, then its placements'.
func drawnOrder(a, b *placedShape) int {
	x, y := a.in, b.in
	order := cmp.Or(cmp.Compare(x.depth, y.depth), cmp.Compare(a.shape.Index, b.shape.Index))
	for x != y {
		switch {
		case x.depth > y.depth:
			x = x.parent
		case x.depth < y.depth:
			y = y.parent
		default:
			order = cmp.Or(cmp.Compare(x.Child.Index, y.Child.Index), cmp.Compare(x.Row, y.Row), cmp.Compare(x.Column, y.Column))
			x, y = x.parent, y.parent
		}
	}
	return order
}

package chipquery

import (
	"context"
	"math"
	"slices"

	"github.com/rectcheck/rectcheck/internal/chip/hierarchy"
	"github.com/rectcheck/rectcheck/internal/geom/overlay"
	"github.com/rectcheck/rectcheck/internal/index/queries"
	"github.com/rectcheck/rectcheck/internal/index/where"
	"github.com/rectcheck/rectcheck/internal/result"
	"github.com/rectcheck/rectcheck/layout"
)

// cellWalk takes one query after another down a cell, in the order of its shapes and placements.
// A placement that lies wholly in the window is counted without being entered.
type cellWalk struct {
	*cellFinder
	ctx   context.Context
	query int
	yield func(result.Hit) bool // nil when counting
	hits  int64
	err   error

	window queries.Window // in database units
	reach  hierarchy.Box  // the window, on the grid

	filter   *where.Filter
	selected []int32 // the rows that match filter, if selects is set
	selects  bool
	totals   map[placedNode]int64 // what matches filter in and below a node

	levels []*walkLevel
	steps  int
}

// placedNode is a node on the grid: that and whether it lies on its side decide all its sizes.
type placedNode struct {
	node     *hierarchy.Node
	sideways bool
}

// walkLevel is the scratch space of one depth.
type walkLevel struct {
	member hierarchy.Instance
	found  []int32
}

// answer reports whether it got to the end.
func (w *cellWalk) answer(ctx context.Context, query int, yield func(result.Hit) bool) bool {
	w.ctx, w.query, w.yield, w.hits = ctx, query, yield, 0
	if filter := w.filters.Of(query); w.totals == nil || filter != w.filter {
		w.filter, w.totals = filter, map[placedNode]int64{}
		if w.selects = filter != nil && w.run.Selects(w.filters, query); w.selects {
			w.selected, w.err = w.selector.Append(w.selected[:0], filter)
		}
	}
	w.aim()
	if total, settled := w.settled(&w.tree.Top); settled || w.err != nil {
		w.hits = total
		return w.err == nil
	}
	return w.enter(&w.tree.Top, 0)
}

func (w *cellWalk) aim() {
	const beyond = 1 << 32 // every coordinate
	box := result.Box{-beyond, -beyond, beyond, beyond}
	if w.run.Queries.HasWindow(w.query) {
		for i, microns := range w.windows[4*w.query:][:4] {
			steps := min(max(microns/w.chip.DBU, -beyond), beyond)
			if whole := math.Round(steps); w.chip.Microns(whole) == microns {
				steps = whole // the decimal was on the grid before it became binary
			}
			box[i] = steps
		}
	}
	w.window = queries.Window{Box: box, Touching: w.run.Touching}
	w.reach = hierarchy.Box{
		MinX: int64(math.Floor(box[0])), MinY: int64(math.Floor(box[1])),
		MaxX: int64(math.Ceil(box[2])), MaxY: int64(math.Ceil(box[3])),
	}
}

func inSteps(b hierarchy.Box) result.Box {
	return result.Box{float64(b.MinX), float64(b.MinY), float64(b.MaxX), float64(b.MaxY)}
}

// settled returns the number of hits in an instance, if there is no need to enter it.
func (w *cellWalk) settled(in *hierarchy.Instance) (total int64, ok bool) {
	node, t := in.Node, in.Transform
	if !t.OnGrid() || node.OffGrid || !w.window.Surrounds(inSteps(t.Box(node.Bounds))) {
		return 0, false
	}
	total = w.total(placedNode{node, t.Orientation.SwapsAxes()})
	return total, total == 0 || w.yield == nil
}

func (w *cellWalk) enter(in *hierarchy.Instance, depth int) bool {
	if w.steps++; w.steps%1024 == 0 {
		if w.err = w.ctx.Err(); w.err != nil {
			return false
		}
	}
	if depth == len(w.levels) {
		w.levels = append(w.levels, new(walkLevel))
	}
	local := in.Inward(w.reach)
	if t := in.Transform; w.run.Boxes && !t.OnGrid() && t.Box(in.Node.Bounds).Touches(w.reach) {
		local = in.Node.Bounds // a turned shape can miss the window while its box meets it
	}
	return w.visitShapes(in, local, w.levels[depth]) && w.visitChildren(in, local, depth)
}

func (w *cellWalk) total(p placedNode) int64 {
	total, known := w.totals[p]
	if known {
		return total
	}
	switch {
	case w.filter == nil:
		total = int64(len(p.node.Shapes))
	case w.selects:
		rows, _ := w.selectedIn(p)
		total = int64(len(rows))
	default:
		t := standing(p.sideways)
		for position := range p.node.Shapes {
			if d := w.drawn(p.node, position, t); w.filter.MatchDrawn(&d) {
				total++
			}
		}
	}
	for i := range p.node.Children {
		child := &p.node.Children[i]
		total += int64(child.Members()) * w.total(placedNode{child.Node, p.sideways != (child.Placement.Quarters%2 == 1)})
	}
	w.totals[p] = total
	return total
}

// selectedIn returns a node's matching rows, and the row of its first shape.
func (w *cellWalk) selectedIn(p placedNode) (rows []int32, first int32) {
	first, length := int32(w.firstRow[p.node.Number]), int32(len(p.node.Shapes))
	if p.sideways {
		first += length
	}
	from, _ := slices.BinarySearch(w.selected, first)
	to, _ := slices.BinarySearch(w.selected, first+length)
	return w.selected[from:to], first
}

func (w *cellWalk) visitShapes(in *hierarchy.Instance, local hierarchy.Box, level *walkLevel) bool {
	var found []int32
	var first int32
	selected := w.selects && in.Transform.OnGrid()
	if selected {
		found, first = w.selectedIn(placedNode{in.Node, in.Transform.Orientation.SwapsAxes()})
	} else {
		level.found = in.Node.AppendShapes(level.found[:0], local)
		found = w.ordered(level.found)
	}
	path := ""
	for _, row := range found {
		d := w.drawn(in.Node, int(row-first), in.Transform)
		box := inSteps(in.Node.BoxOf(d.Shape, in.Transform))
		if !w.window.MeetsBox(box) || !selected && !w.filter.MatchDrawn(&d) || !w.shapeMeets(&d, box) {
			continue
		}
		if w.hits++; w.yield == nil {
			continue
		}
		if path == "" {
			path = in.Path()
		}
		if !w.yield(w.hit(d, box, path)) {
			return false
		}
	}
	return true
}

// ordered sorts what an index found, if the order will be seen.
func (w *cellWalk) ordered(found []int32) []int32 {
	if w.yield != nil {
		slices.Sort(found)
	}
	return found
}

// shapeMeets decides on a shape whose box meets the window.
func (w *cellWalk) shapeMeets(d *where.Drawn, box result.Box) bool {
	if w.run.Boxes || d.Shape.IsRect() && d.Transform.OnGrid() || w.window.Surrounds(box) {
		return true
	}
	polygons := [][]layout.Ring{{d.Outline()}}
	shape := overlay.NewShape(polygons)
	return w.window.MeetsPolygons(&shape, polygons, box)
}

func (w *cellWalk) hit(d where.Drawn, box result.Box, path string) result.Hit {
	for i := range box {
		box[i] = w.chip.Microns(box[i])
	}
	shape := result.Shape{Index: int(d.Shape.Index), Layer: w.layerNames[int(d.Shape.Layer)%len(w.layerNames)], Path: path, Box: box}
	if d.Label != nil {
		shape.Line = int(d.Label.Line)
	} else {
		shape.Line = d.Node.Line(d.Shape)
	}
	return result.Hit{Shape: shape, Query: w.query, Label: d.Label, Drawing: result.Drawing{Drawn: d, Chip: w.chip}}
}

func (w *cellWalk) visitChildren(in *hierarchy.Instance, local hierarchy.Box, depth int) bool {
	level := w.levels[depth]
	level.found = in.Node.AppendChildren(level.found[:0], local)
	for _, i := range w.ordered(level.found) {
		child := &in.Node.Children[i]
		whole := child.EachRun(local, func(row, first, last int32) bool {
			return w.visitRun(in, child, row, first, last, depth)
		})
		if !whole {
			return false
		}
	}
	return true
}

// visitRun visits members of one row of an array. The window is convex, so all that lie between
// two members inside it are inside too, and need not be visited to be counted.
func (w *cellWalk) visitRun(in *hierarchy.Instance, child *hierarchy.Child, row, first, last int32, depth int) bool {
	member := &w.levels[depth].member
	for column := first; column <= last; column++ {
		*member = in.Member(child, column, row)
		total, settled := w.settled(member)
		if !settled {
			if !w.enter(member, depth+1) {
				return false
			}
			continue
		}
		end := last
		for ; end > column; end-- {
			if _, settled := w.settled(new(in.Member(child, end, row))); settled {
				break
			}
		}
		w.hits += total * int64(end-column+1)
		column = end
	}
	return true
}

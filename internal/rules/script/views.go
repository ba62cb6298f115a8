package script

import (
	"math"
	"slices"

	"github.com/rectcheck/rectcheck/internal/base/input"
	"github.com/rectcheck/rectcheck/internal/chip/hierarchy"
	"github.com/rectcheck/rectcheck/internal/geom/shape"
	"github.com/rectcheck/rectcheck/layout"
)

// view is the part of a layout that a source of the script reads, as a chip of its own.
type view struct {
	chip   *layout.Chip
	top    *layout.Cell
	source int // the engine's number for it; -1 until something is read

	shapes, labels []tally // by layer
	properties     input.Properties
}

// tally counts what a layer holds: when flat, and with each cell taken once.
type tally struct{ flat, once float64 }

// choice describes a view.
type choice struct {
	cellNumber
	Switches       map[int]bool // cells that are turned on or off, with all below them
	Boxes          *[]int       // if set, the view has one layer, with the boxes of these cells
	Transformation *transformation
	Window         *[4]int32 // if set, only shapes whose box touches it
}

// transformation maps a layout's units to the script's.
type transformation struct {
	Scale, Degrees float64
	Mirror         bool
	X, Y           float64
}

func (r *run) addView(c choice) (int, error) {
	b, top, err := r.settledCell(c.cellNumber)
	if err != nil {
		return 0, err
	}
	v := &view{chip: b.file.Chip, top: top, source: -1, properties: b.properties}
	if err := v.choose(c); err != nil {
		return 0, err
	}
	if t := c.Transformation; t != nil {
		if err := v.transform(*t); err != nil {
			return 0, err
		}
	}
	if w := c.Window; w != nil {
		if err := v.keepTouching(r, layout.Box{MinX: w[0], MinY: w[1], MaxX: w[2], MaxY: w[3]}); err != nil {
			return 0, err
		}
	}
	if known := slices.IndexFunc(r.views, func(other *view) bool { return other.top == v.top }); known >= 0 {
		return known, nil
	}
	v.takeStock()
	r.views = append(r.views, v)
	return len(r.views) - 1, nil
}

func (v *view) setTop(top *layout.Cell) {
	if top != v.top {
		v.chip, v.top = &layout.Chip{DBU: v.chip.DBU, Layers: v.chip.Layers, Cells: bottomUp(top), Main: top}, top
	}
}

// choose leaves out the cells that are turned off, and draws the boxes of cells if those are wanted.
func (v *view) choose(c choice) error {
	s := selection{switches: map[*layout.Cell]bool{}, made: map[variant]*layout.Cell{}}
	for number, on := range c.Switches {
		cell, err := numbered(v.chip.Cells, number, "cell")
		if err != nil {
			return err
		}
		s.switches[cell] = on
	}
	if c.Boxes == nil {
		v.setTop(s.cell(v.top, true))
		return nil
	}
	all := boundsOfCells(v.top)
	s.boxes = map[*layout.Cell]layout.Box{}
	for _, number := range *c.Boxes {
		cell, err := numbered(v.chip.Cells, number, "cell")
		if err != nil {
			return err
		}
		if box, used := all[cell]; used && !box.Empty() {
			s.boxes[cell] = box
		}
	}
	v.chip = &layout.Chip{DBU: v.chip.DBU, Layers: []layout.Layer{{}}}
	v.setTop(s.cell(v.top, true))
	return nil
}

// selection copies the cells that it has to change.
type selection struct {
	switches map[*layout.Cell]bool
	boxes    map[*layout.Cell]layout.Box // if not nil, these stand in place of all shapes
	made     map[variant]*layout.Cell
}

type variant struct {
	cell *layout.Cell
	on   bool
}

func (s *selection) cell(cell *layout.Cell, on bool) *layout.Cell {
	if switched, named := s.switches[cell]; named {
		on = switched
	}
	if known := s.made[variant{cell, on}]; known != nil {
		return known
	}
	made, changed := *cell, !on || s.boxes != nil
	if changed {
		made.Shapes, made.Labels = nil, nil
	}
	if box, wanted := s.boxes[cell]; wanted && on {
		made.Shapes = []layout.Shapes{{Rects: []layout.Box{box}}}
	}
	copied := false
	for i := range cell.Placements {
		if placed := s.cell(cell.Placements[i].Cell, on); placed != cell.Placements[i].Cell {
			if !copied {
				made.Placements, copied = slices.Clone(cell.Placements), true
			}
			made.Placements[i].Cell = placed
		}
	}
	s.made[variant{cell, on}] = cell
	if changed || copied {
		s.made[variant{cell, on}] = &made
	}
	return s.made[variant{cell, on}]
}

func (t transformation) placing(cell *layout.Cell) (p layout.Placement, err error) {
	if !(t.Scale > 0) || max(math.Abs(t.X), math.Abs(t.Y)) > math.MaxInt32 {
		return p, mistake("the transformation is out of range")
	}
	p.Cell, p.Mirror, p.Origin = cell, t.Mirror, layout.Point{X: int32(math.Round(t.X)), Y: int32(math.Round(t.Y))}
	const noise = 1e-10
	if math.Abs(t.Scale-1) < noise && math.Mod(t.Degrees, 90) == 0 {
		p.Quarters = uint8(int(t.Degrees/90) & 3)
	} else {
		p.Free = &layout.Free{Degrees: t.Degrees, Scale: t.Scale}
	}
	return p, nil
}

// transform places the top cell in a new one.
func (v *view) transform(t transformation) error {
	p, err := t.placing(v.top)
	if err == nil && p != (layout.Placement{Cell: v.top}) {
		v.setTop(&layout.Cell{Name: v.top.Name, Placements: []layout.Placement{p}})
	}
	return err
}

// keepTouching makes the view one flat cell of the shapes whose box touches a window.
func (v *view) keepTouching(r *run, window layout.Box) error {
	tree, err := hierarchy.Build(r.ctx, v.chip, v.top, hierarchy.Options{})
	if err != nil {
		return err
	}
	flat, wide := &layout.Cell{Name: v.top.Name}, hierarchy.Widen(window)
	walker := hierarchy.Walker{Boxes: true, Visit: func(in *hierarchy.Instance, s *hierarchy.Shape) bool {
		if in.Node.BoxOf(s, in.Transform).Touches(wide) {
			drawn := shapesOn(flat, int(s.Layer))
			drawn.Polygons = append(drawn.Polygons, layout.Polygon{
				Points: in.Node.AppendOutline(nil, s, in.Transform), Line: int32(in.Node.Line(s)),
			})
		}
		return r.ctx.Err() == nil
	}}
	walker.Walk(&tree.Top, wide)
	bounds := boundsOfCells(v.top)
	var addLabels func(*layout.Cell, hierarchy.Transform)
	addLabels = func(cell *layout.Cell, t hierarchy.Transform) {
		if bounds[cell].Empty() || !t.Box(hierarchy.Widen(bounds[cell])).Touches(wide) {
			return
		}
		for _, label := range cell.Labels {
			at := transformed(t, []layout.Point{label.At})
			if label.At = at[0]; hierarchy.Widen(layout.BoxAround(at)).Touches(wide) {
				flat.Labels = append(flat.Labels, label)
			}
		}
		for i := range cell.Placements {
			p := &cell.Placements[i]
			eachMember(p, func(inner hierarchy.Transform) { addLabels(p.Cell, t.After(inner)) })
		}
	}
	addLabels(v.top, hierarchy.Transform{})
	v.setTop(flat)
	return r.ctx.Err()
}

// takeStock counts the shapes and labels of each layer.
func (v *view) takeStock() {
	v.shapes, v.labels = make([]tally, len(v.chip.Layers)), make([]tally, len(v.chip.Layers))
	uses := map[*layout.Cell]tally{v.top: {1, 1}}
	for _, cell := range slices.Backward(bottomUp(v.top)) {
		used := uses[cell]
		if cell.Name != "" {
			used.once = 1
		}
		for i := range cell.Placements {
			columns, rows := membersOf(&cell.Placements[i])
			below := uses[cell.Placements[i].Cell]
			below.add(used, float64(columns)*float64(rows))
			uses[cell.Placements[i].Cell] = below
		}
		for _, drawn := range cell.Shapes {
			v.shapes[drawn.Layer].add(used, float64(len(drawn.Rects)+len(drawn.Polygons)+len(drawn.Paths)))
		}
		for _, label := range cell.Labels {
			v.labels[label.Layer].add(used, 1)
		}
	}
}

func (t *tally) add(other tally, times float64) {
	t.flat += other.flat * times
	t.once += other.once * times
}

// count is the number of labels, or else of shapes, on some layers.
func (v *view) count(kind shape.Kind, once bool, layers ...int) int64 {
	tallies, sum := v.shapes, tally{}
	if kind == shape.Texts {
		tallies = v.labels
	}
	for _, layer := range layers {
		if layer >= 0 && layer < len(tallies) {
			sum.add(tallies[layer], 1)
		}
	}
	if once {
		return int64(min(sum.once, 1<<62))
	}
	return int64(min(sum.flat, 1<<62))
}

package tile

import (
	"slices"

	"github.com/rectcheck/rectcheck/internal/chip/hierarchy"
	"github.com/rectcheck/rectcheck/internal/geom/region"
)

// Anchor is an end of a marker. A finding lies in the deepest cell that holds all the shapes at
// its anchors; unlike those in its box, they are the same however the marker was cut.
type Anchor struct {
	At    region.XY `json:"at"`
	Drawn bool      `json:"drawn,omitzero"` // a shape of the rule's layers is there
	Path  []Step    `json:"path,omitempty"` // to the deepest placement that holds all such shapes
	Line  int       `json:"line,omitzero"`  // the last of their lines in a text file
}

// Step is one placement on the way down from the top.
type Step struct {
	Cell   string           `json:"cell"`
	Member [3]int32         `json:"member"` // position in the parent, column and row
	Inward hierarchy.Affine `json:"inward"` // from the top's frame to the cell's
}

// oneWalkUpTo is the size of marker up to which one walk over all its anchors beats one for each.
const oneWalkUpTo = 1500

// locator finds the placements at anchors.
type locator struct {
	walker  hierarchy.Walker
	scopes  map[int]*scope // by rule
	scope   *scope
	anchors []Anchor        // those that the walk is for
	windows []hierarchy.Box // around each of the marker's anchors
	chain   []*hierarchy.Instance
}

// scope is the shapes that can cause a rule's violations.
type scope struct {
	tree   *hierarchy.Tree
	layers []bool
	margin int64 // how far sizing can move an edge from its shape
}

func (j *Job) scopeOf(rule *Rule) *scope {
	s := new(scope)
	for _, root := range []*Layer{rule.Layer, rule.Other} {
		root.each(func(l *Layer) { s.margin += l.Distance })
		root.eachInput(func(input *Layer) {
			source := j.Sources[input.Source]
			if s.tree == nil {
				s.tree, s.layers = source.Tree, make([]bool, len(source.Slots))
			}
			for layer, slot := range source.Slots {
				if source.Tree == s.tree && slices.Contains(input.Slots, slot) {
					s.layers[layer] = true
				}
			}
		})
	}
	return s
}

// locate fills in a marker's anchors.
func (w *worker) locate(f *Fragment) {
	l := &w.locator
	if l.scopes == nil {
		l.scopes, l.walker.Visit = map[int]*scope{}, l.visit
	}
	if l.scopes[f.Rule] == nil {
		l.scopes[f.Rule] = w.scopeOf(&w.Rules[f.Rule])
	}
	l.scope = l.scopes[f.Rule]
	l.windows = l.windows[:0]
	all := hierarchy.Nowhere()
	for _, a := range f.Anchors {
		window := roundOutward(region.Between(a.At, a.At)).Grown(l.scope.margin)
		l.windows, all = append(l.windows, window), all.Union(window)
	}
	top := &l.scope.tree.Top
	if max(all.Width(), all.Height()) <= oneWalkUpTo && top.Transform.OnGrid() && !top.Node.OffGrid {
		l.anchors = f.Anchors
		l.walker.Walk(top, all)
		return
	}
	for i, window := range l.windows {
		l.anchors = f.Anchors[i : i+1]
		l.walker.Walk(top, window)
		if a := l.anchors[0]; !f.crosses && a.Drawn && len(a.Path) == 0 && a.Line == 0 {
			return // no other anchor can change the answer
		}
	}
}

func (l *locator) visit(in *hierarchy.Instance, shape *hierarchy.Shape) bool {
	if !l.scope.layers[shape.Layer] {
		return true
	}
	for i := range l.anchors {
		if len(l.anchors) == 1 || in.Node.BoxOf(shape, in.Transform).Touches(l.windows[i]) {
			l.note(&l.anchors[i], in, shape)
		}
	}
	return true
}

// note shortens an anchor's path to what it shares with that of one more shape.
func (l *locator) note(a *Anchor, in *hierarchy.Instance, shape *hierarchy.Shape) {
	a.Line = max(a.Line, in.Node.Line(shape))
	l.chain = l.chain[:0]
	for ; in.Parent != nil; in = in.Parent {
		if in.Node.Cell.Name != "" {
			l.chain = append(l.chain, in)
		}
	}
	slices.Reverse(l.chain)
	member := func(in *hierarchy.Instance) [3]int32 { return [3]int32{in.Child.Index, in.Column, in.Row} }
	if !a.Drawn {
		a.Drawn, a.Path = true, make([]Step, len(l.chain))
		for i, in := range l.chain {
			a.Path[i] = Step{in.Node.Cell.Name, member(in), l.scope.tree.Top.Transform.After(in.Transform.Inverse()).Affine()}
		}
	}
	shared := 0
	for shared < min(len(a.Path), len(l.chain)) && a.Path[shared].Member == member(l.chain[shared]) {
		shared++
	}
	a.Path = a.Path[:shared]
}

// place fills in where a finding lies in the hierarchy.
func (f *Finding) place(anchors []Anchor) {
	var path []Step
	first := true
	for _, a := range anchors {
		if !a.Drawn {
			continue
		}
		if first {
			path, first = a.Path, false
		}
		shared := 0
		for shared < min(len(path), len(a.Path)) && path[shared].Member == a.Path[shared].Member {
			shared++
		}
		path, f.Line = path[:shared], max(f.Line, a.Line)
	}
	if f.CellBox = f.Box; len(path) == 0 {
		return
	}
	for _, step := range path {
		f.Cells = append(f.Cells, step.Cell)
	}
	inCell := region.NoBox()
	for _, x := range [2]int64{f.Box.MinX, f.Box.MaxX} {
		for _, y := range [2]int64{f.Box.MinY, f.Box.MaxY} {
			var p region.XY
			p.X, p.Y = path[len(path)-1].Inward.Point(float64(x), float64(y))
			inCell = region.Union(inCell, region.Between(p, p))
		}
	}
	f.CellBox = roundOutward(inCell)
}

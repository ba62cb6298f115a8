package script

import (
	"slices"

	"github.com/rectcheck/rectcheck/internal/chip/hierarchy"
	"github.com/rectcheck/rectcheck/internal/chip/tiling"
	"github.com/rectcheck/rectcheck/internal/engine"
	"github.com/rectcheck/rectcheck/internal/geom/shape"
	"github.com/rectcheck/rectcheck/internal/result"
	"github.com/rectcheck/rectcheck/internal/rules/graph"
	"github.com/rectcheck/rectcheck/layout"
)

// handle is a node as Ruby knows it.
type handle struct {
	node   *graph.Node
	layers []Layer // that it follows from, also if the graph has dropped them
	view   *view   // of an input; otherwise nil
}

type nodeNumber struct{ Node int }

func (r *run) addNode(f struct {
	Op     graph.Op
	Params graph.Params
	Inputs []int
	Name   string
}) (err error) {
	var made handle
	inputs := make([]*graph.Node, len(f.Inputs))
	for i, number := range f.Inputs {
		input, err := numbered(r.handles, number, "node")
		if err != nil {
			return err
		}
		inputs[i], made.layers = input.node, joined(made.layers, input.layers)
	}
	switch f.Op {
	case graph.Input:
		if made.view, err = r.resolve(&f.Params); err != nil {
			return err
		}
		if f.Name != "" {
			made.layers = []Layer{{f.Name, len(f.Params.Layers) == 0}}
		}
	case graph.Annotated:
		if len(f.Inputs) == 1 {
			if err := r.annotate(&f.Params, r.handles[f.Inputs[0]]); err != nil {
				return err
			}
		}
	case graph.Literal:
		if err := vetObjects(f.Params.Objects); err != nil {
			return err
		}
	default:
	}
	if made.node, err = r.graph.Add(f.Op, f.Params, inputs...); err != nil {
		return mistake("%v", err)
	}
	r.Engine.Expect(made.node)
	r.handles = append(r.handles, made)
	return nil
}

// joined returns the layers of both lists, and changes neither. One with shapes but no labels is not empty.
func joined(layers, others []Layer) []Layer {
	if len(layers) == 0 {
		return others
	}
	for _, layer := range others {
		switch at := slices.IndexFunc(layers, func(known Layer) bool { return known.Name == layer.Name }); {
		case at < 0:
			layers = append(slices.Clip(layers), layer)
		case layers[at].Empty && !layer.Empty:
			layers = slices.Clone(layers)
			layers[at] = layer
		}
	}
	return layers
}

// resolve turns the view and the layers that Ruby names into a source of the engine and those that hold anything.
func (r *run) resolve(p *graph.Params) (*view, error) {
	v, err := numbered(r.views, p.Source, "view")
	if err != nil {
		return nil, err
	}
	p.Layers = slices.DeleteFunc(p.Layers, func(layer int) bool { return v.count(p.Kind, false, layer) == 0 })
	if len(p.Layers) > 0 && v.source < 0 {
		if v.source, err = r.Engine.AddSource(r.ctx, engine.Source{Chip: v.chip, Top: v.top}); err != nil {
			return nil, err
		}
	}
	p.Source = v.source
	return v, nil
}

func vetObjects(objects *shape.Objects) error {
	if objects == nil {
		return nil
	}
	objects.Polygons = slices.DeleteFunc(objects.Polygons, func(p shape.Polygon) bool { return len(p.Hull) == 0 })
	for _, polygon := range objects.Polygons {
		if slices.ContainsFunc(polygon.Holes, func(ring []shape.Point) bool { return len(ring) == 0 }) {
			return mistake("a polygon's hole has no points")
		}
	}
	return nil
}

func (r *run) value(number int) (*shape.Layer, error) {
	h, err := numbered(r.handles, number, "node")
	if err != nil {
		return nil, err
	}
	return r.Engine.Flat(r.ctx, h.node)
}

func (r *run) isEmpty(f nodeNumber) (bool, error) {
	h, err := numbered(r.handles, f.Node, "node")
	if err != nil {
		return false, err
	}
	r.outcome.Looked = r.outcome.Looked || len(h.layers) > 0
	if h.node.IsNothing() || h.node.Op == graph.Input {
		return h.node.IsNothing(), nil
	}
	return r.Engine.IsEmpty(r.ctx, h.node)
}

// quickCount gives the number of a node's objects if that takes no pass over the chip, and otherwise nil.
// With Once, each cell of an input counts once.
func (r *run) quickCount(f struct {
	Node int
	Once bool
}) (*int64, error) {
	h, err := numbered(r.handles, f.Node, "node")
	if err != nil {
		return nil, err
	}
	switch n := h.node; {
	case n.IsNothing():
		return new(int64), nil
	case n.Kind == shape.Region:
	case n.Op == graph.Literal:
		return new(countOf(*n.Objects)), nil
	case h.view != nil:
		return new(h.view.count(n.Kind, f.Once, n.Layers...)), nil
	}
	return nil, nil
}

type cellPolygon struct {
	Cell   string         `json:"cell"`
	Points []layout.Point `json:"points"`
}

// twisted finds a polygon of an input that runs both ways round, if there is one.
func (r *run) twisted(f nodeNumber) (*cellPolygon, error) {
	h, err := numbered(r.handles, f.Node, "node")
	if err != nil || h.view == nil {
		return nil, err
	}
	for _, cell := range bottomUp(h.view.top) {
		for _, drawn := range cell.Shapes {
			if !slices.Contains(h.node.Layers, drawn.Layer) {
				continue
			}
			for _, polygon := range drawn.Polygons {
				if shape.Twisted(polygon.Points) {
					return &cellPolygon{cell.Name, polygon.Points}, nil
				}
			}
		}
	}
	return nil, nil
}

func countOf(o shape.Objects) int64 {
	return int64(len(o.Polygons) + len(o.Edges) + len(o.Pairs) + len(o.Texts))
}

func (r *run) counts(f struct{ Nodes []int }) ([]int64, error) {
	counts := make([]int64, len(f.Nodes))
	return counts, r.together(f.Nodes, func(i int, some shape.Objects) { counts[i] += countOf(some) })
}

// together works out many nodes in one pass, and visits the objects of each, some at a time.
func (r *run) together(numbers []int, visit func(position int, some shape.Objects)) error {
	nodes := make([]*graph.Node, len(numbers))
	for i, number := range numbers {
		h, err := numbered(r.handles, number, "node")
		if err != nil {
			return err
		}
		if nodes[i] = h.node; h.node.Op == graph.Split && !h.node.Apart {
			nodes[i] = h.node.Inputs[0] // the engine gives a region in these very pieces
		}
	}
	return r.Engine.Run(r.ctx, nodes, result.Shard{}, func(i int, found *shape.Layer, _ func(shape.Point) bool) error {
		visit(i, found.Objects(false))
		return nil
	})
}

func (r *run) objects(f struct {
	Node  int
	Apart bool
}) (shape.Objects, error) {
	value, err := r.value(f.Node)
	if err != nil {
		return shape.Objects{}, err
	}
	r.outcome.Looked = true
	objects := value.Objects(f.Apart)
	objects.Pairs = slices.Clone(objects.Pairs)
	shape.SortAsOutlined(objects.Pairs)
	return objects, nil
}

func (r *run) bounds(f nodeNumber) ([]int32, error) {
	value, err := r.value(f.Node)
	if err != nil {
		return nil, err
	}
	return sidesOf(value.Bounds()), nil
}

// sidesOf gives the arguments for an RBA::Box.
func sidesOf(b layout.Box) []int32 {
	if b.Empty() {
		return []int32{}
	}
	return []int32{b.MinX, b.MinY, b.MaxX, b.MaxY}
}

func (r *run) area(f nodeNumber) (sum float64, err error) {
	h, err := numbered(r.handles, f.Node, "node")
	if err != nil {
		return 0, err
	}
	if h.node.Kind != shape.Region {
		return 0, mistake("%s have no area", h.node.Kind)
	}
	err = r.Engine.Cover(r.ctx, []*graph.Node{h.node}, tiling.Cutting{}, func(_ int, _ hierarchy.Box, area float64) {
		sum += area
	})
	return sum, err
}

func (r *run) length(f nodeNumber) (float64, error) {
	value, err := r.value(f.Node)
	if err != nil {
		return 0, err
	}
	return value.Length(), nil
}

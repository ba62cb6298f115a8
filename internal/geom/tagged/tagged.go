// Package tagged holds layers whose objects carry properties, such as the number of their net.
// Polygons merge only if their properties are the same.
package tagged

import (
	"cmp"
	"fmt"
	"slices"
	"sync"

	"github.com/rectcheck/rectcheck/internal/geom/shape"
)

// Property is a name with a value, which is nil, a bool, a float64 or a string.
type Property struct {
	Name  string
	Value any
}

// Properties is sorted by name. Objects share them, so they never change.
type Properties []Property

func (p Properties) find(name string) (int, bool) {
	return slices.BinarySearchFunc(p, name, func(a Property, name string) int { return cmp.Compare(a.Name, name) })
}

// Value returns the value of a name, if there is one.
func (p Properties) Value(name string) (any, bool) {
	if i, found := p.find(name); found {
		return p[i].Value, true
	}
	return nil, false
}

// With returns a copy in which a name has a value.
func (p Properties) With(name string, value any) Properties {
	i, found := p.find(name)
	rest := p[i:]
	if found {
		rest = rest[1:]
	}
	return slices.Concat(p[:i], Properties{{name, value}}, rest)
}

// Layer is objects with properties. It never changes.
type Layer struct {
	sheets []sheet
	merged func() sheet
}

// sheet is objects, numbered as package shape does, with the properties of each.
type sheet struct {
	objects *shape.Layer
	of      []Properties
}

// New gives each object of a layer its properties, or none if the list is nil.
func New(objects *shape.Layer, of []Properties) *Layer {
	if of == nil {
		of = make([]Properties, objects.Count(false))
	}
	one := sheet{objects, of}
	return &Layer{[]sheet{one}, func() sheet { return one }}
}

// Gather puts layers of one kind together, each with properties for all its objects.
func Gather(kind shape.Kind, parts []*shape.Layer, of []Properties) *Layer {
	var order []Properties
	groups := map[string][]*shape.Layer{}
	for i, part := range parts {
		key := of[i].key()
		if groups[key] == nil {
			order = append(order, of[i])
		}
		groups[key] = append(groups[key], part)
	}
	var all shape.Objects
	var properties []Properties
	ofEdges := map[shape.Edge][]Properties{}
	for _, p := range order {
		joined := shape.JoinAll(kind, groups[p.key()])
		switch kind {
		case shape.Edges:
			joined = shape.Merge(joined, 1)
		case shape.Pairs:
			joined = shape.OneWay(shape.Assemble(kind, []*shape.Layer{joined}))
		}
		o := joined.Objects(false)
		all.Polygons, all.Edges = append(all.Polygons, o.Polygons...), append(all.Edges, o.Edges...)
		all.Pairs, all.Texts = append(all.Pairs, o.Pairs...), append(all.Texts, o.Texts...)
		properties = append(properties, slices.Repeat([]Properties{p}, joined.Count(false))...)
		for _, e := range o.Edges {
			ofEdges[e] = append(ofEdges[e], p)
		}
	}
	if kind == shape.Region {
		kind = shape.Raw
	}
	objects := shape.New(kind, all)
	for i := range all.Edges { // which the layer has sorted
		e := objects.Edge(i)
		properties[i], ofEdges[e] = ofEdges[e][0], ofEdges[e][1:]
	}
	return New(objects, properties)
}

func (p Properties) key() string { return fmt.Sprintf("%#v", []Property(p)) }

// Join returns the objects of both layers.
func Join(a, b *Layer) *Layer {
	l := &Layer{sheets: slices.Concat(a.sheets, b.sheets)}
	l.merged = sync.OnceValue(func() sheet {
		var parts []*shape.Layer
		var of []Properties
		for _, s := range l.sheets {
			parts, of = append(parts, s.objects.Separate(false)...), append(of, s.of...)
		}
		return Gather(l.kind(), parts, of).merged()
	})
	return l
}

func (l *Layer) kind() shape.Kind {
	if kind := l.sheets[0].objects.Kind; kind != shape.Raw {
		return kind
	}
	return shape.Region
}

// Objects returns the objects, and the properties of each. Polygons are raw if they may overlap.
func (l *Layer) Objects() (*shape.Layer, []Properties) {
	s := l.merged()
	return s.objects, s.of
}

// Plain returns the objects without properties, as a layer of a kind that suits them.
func (l *Layer) Plain(kind shape.Kind) *shape.Layer {
	var all []*shape.Layer
	for _, s := range l.sheets {
		switch {
		case kind == shape.Raw && s.objects.Kind == shape.Region:
			all = append(all, shape.Split(s.objects, false))
		case kind == shape.Region && slices.Contains(all, s.objects):
		case kind == shape.Region:
			all = append(all, shape.Merge(s.objects, 1))
		default:
			all = append(all, s.objects)
		}
	}
	return shape.JoinAll(kind, all)
}

// Only returns the objects that are marked, with new properties for all objects.
func (l *Layer) Only(marked []bool, of []Properties) *Layer {
	kept := []Properties{}
	for i, is := range marked {
		if is {
			kept = append(kept, of[i])
		}
	}
	return New(l.merged().objects.Only(marked, false), kept)
}

// Fused merges polygons whatever their properties, where at least so many overlap. Each piece gets the
// properties of all that it touches; of two values for one name, the greater.
func (l *Layer) Fused(overlap int, less func(a, b any) bool) *Layer {
	region := l.Plain(shape.Region)
	if overlap > 1 {
		region = shape.Merge(l.Plain(shape.Raw), overlap)
	}
	of := make([]Properties, region.Count(false))
	take := func(piece int32, from Properties) {
		for _, p := range from {
			if i, found := of[piece].find(p.Name); !found {
				of[piece] = slices.Insert(of[piece], i, p)
			} else if less(of[piece][i].Value, p.Value) {
				of[piece][i] = p
			}
		}
	}
	for _, s := range l.sheets {
		if s.objects == region {
			for i, from := range s.of {
				take(int32(i), from)
			}
			continue
		}
		for _, c := range shape.Contacts(region, s.objects) {
			take(c.First, s.of[c.Second])
		}
	}
	return New(region, of)
}

// Renamed returns the objects with only the properties that have a new name.
func (l *Layer) Renamed(names map[string]string) *Layer {
	objects, had := l.Objects()
	of := make([]Properties, len(had))
	for i, properties := range had {
		for _, p := range properties {
			if name, stays := names[p.Name]; stays {
				of[i] = of[i].With(name, p.Value)
			}
		}
	}
	return Gather(l.kind(), objects.Separate(false), of)
}

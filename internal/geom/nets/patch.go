package nets

import (
	"bytes"
	"cmp"
	"encoding/gob"
	"slices"

	"github.com/rectcheck/rectcheck/internal/base/disjoint"
	"github.com/rectcheck/rectcheck/internal/geom/shape"
)

// Patch is the nets within one core, numbered from 0. It holds no outline, so it is small.
type Patch struct {
	Firsts []Mark // the least of each net
	Pins   []Pin  // one for each piece of the layers that are asked about
	Rims   []Rim
	Names  []Name
}

// Mark is the first point of an object. It is the same however tiles cut a piece, and so orders the nets.
type Mark struct {
	Layer int32
	At    shape.Point
}

func (m Mark) compare(o Mark) int {
	if m.Layer != o.Layer {
		return cmp.Compare(m.Layer, o.Layer)
	}
	return shape.ComparePoints(m.At, o.At)
}

func (m Mark) moved(by shape.Point) Mark {
	return Mark{m.Layer, shape.Point{X: m.At.X + by.X, Y: m.At.Y + by.Y}}
}

// Pin tells the net of a piece.
type Pin struct {
	Mark
	Net int32
}

// Rim is where a net lies on the border of its core. Its Part is the net.
type Rim struct {
	shape.Rim
	Layer int32
}

// Name is a label or a global name of a net.
type Name struct {
	Net    int32
	Text   string
	Global bool
}

// PatchOf finds the nets of layers that lie within a core, given the contacts of each of the wiring's Pairs.
// The wiring must be valid.
func PatchOf(w *Wiring, layers []*shape.Layer, contacts [][]shape.Contact, asked []int, core shape.Box) *Patch {
	first := []int{0}
	for i, l := range layers {
		first = append(first, first[i]+l.Count(false))
	}
	sets := disjoint.New(first[len(layers)])
	for i, pair := range w.Pairs(layers) {
		for _, c := range contacts[i] {
			sets.Unite(first[pair[0]]+int(c.First), first[pair[1]]+int(c.Second))
		}
	}
	for _, g := range w.Globals {
		for object := first[g.Layer]; object < first[g.Layer+1]; object++ {
			sets.Unite(first[g.Layer], object)
		}
	}
	p := &Patch{Firsts: slices.Repeat([]Mark{{Layer: int32(len(layers))}}, sets.Number())}
	for layer, l := range layers {
		p.add(int32(layer), l, sets[first[layer]:], slices.Contains(asked, layer), core)
	}
	for _, g := range w.Globals {
		if !layers[g.Layer].Empty() {
			p.Names = append(p.Names, Name{sets[first[g.Layer]], g.Name, true})
		}
	}
	return p
}

// add notes a layer whose objects have these nets.
func (p *Patch) add(layer int32, l *shape.Layer, nets []int32, asked bool, core shape.Box) {
	for i, at := range l.FirstPoints() {
		mark := Mark{layer, at}
		if mark.compare(p.Firsts[nets[i]]) < 0 {
			p.Firsts[nets[i]] = mark
		}
		if asked {
			p.Pins = append(p.Pins, Pin{mark, nets[i]})
		}
	}
	for _, r := range l.Rims(core, false) {
		r.Part = nets[r.Part]
		p.Rims = append(p.Rims, Rim{r, layer})
	}
	if l.Kind == shape.Texts {
		for i, text := range l.Objects(false).Texts {
			p.Names = append(p.Names, Name{Net: nets[i], Text: text.Text})
		}
	}
}

// Bytes is about how much memory the patch takes.
func (p *Patch) Bytes() int {
	return 12*len(p.Firsts) + 16*len(p.Pins) + 24*len(p.Rims) + 48*len(p.Names)
}

// Encode returns what DecodePatch reads. The form may change with any release.
func (p *Patch) Encode() []byte {
	var data bytes.Buffer
	_ = gob.NewEncoder(&data).Encode(p) // only a type that gob cannot take would fail
	return data.Bytes()
}

// DecodePatch reads what Encode wrote.
func DecodePatch(data []byte) (*Patch, error) {
	p := new(Patch)
	return p, gob.NewDecoder(bytes.NewReader(data)).Decode(p)
}

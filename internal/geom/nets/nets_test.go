package nets

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/rectcheck/rectcheck/internal/geom/shape"
)

func region(boxes ...shape.Box) *shape.Layer {
	var c shape.Canvas
	for _, b := range boxes {
		c.AddBox(b)
	}
	return c.Region()
}

func box(x, y, width, height int32) shape.Box {
	return shape.Box{MinX: x, MinY: y, MaxX: x + width, MaxY: y + height}
}

func extract(w *Wiring, layers ...*shape.Layer) *Netlist {
	var contacts [][]shape.Contact
	for _, pair := range w.Pairs(layers) {
		contacts = append(contacts, shape.Contacts(layers[pair[0]], layers[pair[1]]))
	}
	patch := PatchOf(w, layers, contacts, []int{0, 1, 2}, shape.Everywhere())
	return JoinPatches(w, layers, []Placed{{Patch: patch}}).Netlist(layers)
}

// drawn is a box, with the net that flooding from box to box finds.
type drawn struct {
	shape.Box
	layer, net int
}

func flood(all []drawn, w *Wiring) {
	for changed := true; changed; {
		changed = false
		for i, a := range all {
			for _, b := range all {
				conducts := a.layer == b.layer || slices.Contains(w.Connections, [2]int{a.layer, b.layer}) ||
					slices.Contains(w.Connections, [2]int{b.layer, a.layer})
				if conducts && shape.Touch(a.Box, b.Box) && b.net < all[i].net {
					all[i].net, changed = b.net, true
				}
			}
		}
	}
}

func TestAgainstFlooding(t *testing.T) {
	w := &Wiring{Connections: [][2]int{{0, 1}, {2, 1}}}
	for seed := range uint64(200) {
		r := rand.New(rand.NewPCG(seed, 1))
		all, boxes := make([]drawn, 30), make([][]shape.Box, 3)
		for i := range all {
			all[i] = drawn{box(r.Int32N(30), r.Int32N(30), 1+r.Int32N(6), 1+r.Int32N(6)), i % 3, i}
			boxes[i%3] = append(boxes[i%3], all[i].Box)
		}
		flood(all, w)
		n := extract(w, region(boxes[0]...), region(boxes[1]...), region(boxes[2]...))
		nets := map[int]int32{}
		for _, d := range all {
			at := slices.IndexFunc(n.Layers[d.layer].Separate(false), func(piece *shape.Layer) bool {
				return !shape.And(piece, region(d.Box)).Empty()
			})
			net := n.Of(d.layer)[at]
			if known, seen := nets[d.net]; seen && known != net {
				t.Fatalf("seed %d: %v is cut off its net", seed, d)
			}
			nets[d.net] = net
			var own []shape.Box
			for _, o := range all {
				if o.net == d.net && o.layer == d.layer {
					own = append(own, o.Box)
				}
			}
			if want := region(own...); n.Areas(d.layer)[net] != want.Area() || n.Perimeters(d.layer)[net] != want.Length() {
				t.Fatalf("seed %d: the net of %v has the wrong area or perimeter", seed, d)
			}
		}
		if n.Count != len(nets) {
			t.Fatalf("seed %d: %d nets, want %d", seed, n.Count, len(nets))
		}
	}
}

func TestNames(t *testing.T) {
	wires := region(box(0, 0, 2, 2), box(4, 0, 2, 2), box(8, 0, 2, 2), box(12, 0, 2, 2))
	var labels shape.Objects
	for i, name := range []string{"A", "A", "B"} {
		labels.Texts = append(labels.Texts, shape.Text{At: shape.Point{X: int32(4 * i)}, Text: name})
	}
	for _, c := range []struct {
		Wiring
		nets []int32
		name string
	}{
		{Wiring{}, []int32{0, 1, 2, 3}, "A"},
		{Wiring{Joins: []Join{{Pattern: ".*"}}}, []int32{0, 0, 1, 2}, "A"},
		{Wiring{Joins: []Join{{Pattern: "B"}}}, []int32{0, 1, 2, 3}, "A"},
		{Wiring{Joins: []Join{{Pattern: "A|B", Together: true}}}, []int32{0, 0, 0, 1}, "A,B"},
		{Wiring{Globals: []Global{{0, "SUB"}}}, []int32{0, 0, 0, 0}, "A,B,SUB"},
	} {
		c.Labels = [][2]int{{1, 0}}
		n := extract(&c.Wiring, wires, shape.New(shape.Texts, labels))
		if !slices.Equal(n.Of(0), c.nets) || n.Name(0) != c.name {
			t.Errorf("%+v: nets %v, of which the first is %q", c, n.Of(0), n.Name(0))
		}
	}
}

func TestAntenna(t *testing.T) {
	// In µm: a gate of 1 × 1, a wire of 10 × 1 and a diode of 2 × 1.
	n := extract(&Wiring{Connections: [][2]int{{0, 1}, {2, 1}}},
		region(box(0, 0, 2, 2)), region(box(0, 0, 20, 2), box(0, 9, 90, 2)), region(box(16, 0, 4, 2)))
	gate, wire := Surface{Area: 1}, Surface{Layer: 1, Area: 1}
	for _, c := range []struct {
		Antenna
		ratio float64 // 0 if the rule holds
	}{
		{Antenna{gate, wire, 10, nil}, 0},
		{Antenna{gate, wire, 9.99, nil}, 10},
		{Antenna{gate, wire, 1, []Diode{{2, 0}}}, 0},
		{Antenna{gate, wire, 1, []Diode{{2, 4}}}, 10},
		{Antenna{gate, wire, 1, []Diode{{2, 4.5}}}, 0},
		{Antenna{gate, Surface{Layer: 1, Perimeter: 0.5}, 1, nil}, 11},
		{Antenna{Surface{Area: 1, Perimeter: 0.25}, wire, 1, nil}, 5},
	} {
		if found := c.Run(n, 0.5); math.Abs(found[0].Ratio-c.ratio) > 1e-12 || len(found) > 1 {
			t.Errorf("%+v: found %+v", c, found)
		}
	}
}

package nets

import (
	"cmp"
	"regexp"
	"slices"

	"github.com/rectcheck/rectcheck/internal/base/disjoint"
	"github.com/rectcheck/rectcheck/internal/base/radix"
	"github.com/rectcheck/rectcheck/internal/geom/shape"
)

// Placed is a patch, and where the origin of its frame lies.
type Placed struct {
	*Patch
	Origin shape.Point
}

// Joined is the nets of a whole chip, numbered in the order of their least marks.
type Joined struct {
	patches []Placed
	nets    []int32 // for each net of each patch
	count   int
	names   map[int32][]string
}

// JoinPatches joins patches that cover a chip. Of the layers it needs only the kinds.
func JoinPatches(w *Wiring, layers []*shape.Layer, patches []Placed) *Joined {
	var all Patch
	for _, p := range patches {
		all.take(p)
	}
	sets := disjoint.New(len(all.Firsts))
	joinAtRims(sets, all.Rims, w, layers)
	joinNames(sets, all.Names, func(n Name) (string, bool) { return n.Text, n.Global })
	for _, j := range w.Joins {
		pattern := regexp.MustCompile(j.Pattern)
		joinNames(sets, all.Names, func(n Name) (string, bool) {
			if j.Together {
				return "", pattern.MatchString(n.Text)
			}
			return n.Text, pattern.MatchString(n.Text)
		})
	}
	n := &Joined{patches, sets, renumber(sets, all.Firsts), map[int32][]string{}}
	for _, name := range all.Names {
		n.names[sets[name.Net]] = append(n.names[sets[name.Net]], name.Text)
	}
	for net, list := range n.names {
		slices.Sort(list)
		n.names[net] = slices.Compact(list)
	}
	return n
}

// Netlist finds the net of each piece of some whole layers. Those that the patches were not asked about must be empty.
// It returns nil if the patches lack a piece, as when rounding made the tiles disagree about a sliver.
func (j *Joined) Netlist(layers []*shape.Layer) *Netlist {
	var pins []Pin
	nets := j.nets
	for _, p := range j.patches {
		for _, pin := range p.Pins {
			if !layers[pin.Layer].Empty() {
				pins = append(pins, Pin{pin.moved(p.Origin), nets[pin.Net]})
			}
		}
		nets = nets[len(p.Firsts):]
	}
	sortPins(pins)
	n := &Netlist{Layers: layers, Count: j.count, nets: make([][]int32, len(layers)), names: j.names}
	for layer, l := range layers {
		for _, at := range l.FirstPoints() {
			pin, found := slices.BinarySearchFunc(pins, Mark{int32(layer), at}, Pin.compare)
			if !found {
				return nil
			}
			n.nets[layer] = append(n.nets[layer], pins[pin].Net)
		}
	}
	return n
}

// take adds the nets of another patch, without its pins.
func (p *Patch) take(other Placed) {
	before := int32(len(p.Firsts))
	for _, m := range other.Firsts {
		p.Firsts = append(p.Firsts, m.moved(other.Origin))
	}
	for _, r := range other.Rims {
		p.Rims = append(p.Rims, Rim{r.Moved(other.Origin.X, other.Origin.Y, before), r.Layer})
	}
	for _, name := range other.Names {
		p.Names = append(p.Names, Name{before + name.Net, name.Text, name.Global})
	}
}

// joinAtRims goes along each border with the last run of touching rims on each region.
func joinAtRims(sets disjoint.Sets, rims []Rim, w *Wiring, layers []*shape.Layer) {
	joins := make([][]int, len(layers))
	for _, pair := range w.Pairs(layers) {
		joins[pair[0]], joins[pair[1]] = append(joins[pair[0]], pair[1]), append(joins[pair[1]], pair[0])
	}
	// A text makes no run, so it must come after the regions that start where it lies.
	slices.SortFunc(rims, func(a, b Rim) int {
		if order := a.Compare(b.Rim); order != 0 {
			return order
		}
		return cmp.Compare(layers[a.Layer].Kind, layers[b.Layer].Kind)
	})
	runs := make([]*Rim, len(layers))
	meets := func(run, r *Rim) bool {
		if run == nil || !run.Reaches(r.Rim) {
			return false
		}
		sets.Unite(int(run.Part), int(r.Part))
		return true
	}
	for i := range rims {
		r := &rims[i]
		for _, other := range joins[r.Layer] {
			meets(runs[other], r)
		}
		if run := runs[r.Layer]; meets(run, r) {
			run.High = max(run.High, r.High)
		} else if layers[r.Layer].Kind == shape.Region {
			runs[r.Layer] = r
		}
	}
}

// joinNames unites the nets whose names are in one group.
func joinNames(sets disjoint.Sets, names []Name, groupOf func(Name) (group string, inAny bool)) {
	seen := map[string]int32{}
	for _, name := range names {
		if group, inAny := groupOf(name); inAny {
			if other, found := seen[group]; found {
				sets.Unite(int(name.Net), int(other))
			}
			seen[group] = name.Net
		}
	}
}

// sortPins sorts by mark.
func sortPins(pins []Pin) {
	keys, spare := make([]uint64, len(pins)), make([]uint64, len(pins))
	for i := range keys {
		keys[i] = uint64(i)
	}
	for _, field := range []func(*Pin) int32{
		func(p *Pin) int32 { return p.At.Y }, func(p *Pin) int32 { return p.At.X }, func(p *Pin) int32 { return p.Layer },
	} {
		for i, key := range keys {
			keys[i] = uint64(uint32(field(&pins[uint32(key)]))^1<<31)<<32 | uint64(uint32(key))
		}
		radix.Sort(keys, spare, 32, 64)
	}
	unsorted := slices.Clone(pins)
	for i, key := range keys {
		pins[i] = unsorted[uint32(key)]
	}
}

// renumber is Sets.Number in the order of each set's least mark.
func renumber(sets disjoint.Sets, firsts []Mark) (count int) {
	least := make([]Pin, sets.Number())
	for i, set := range sets {
		if int(set) == count {
			least[set], count = Pin{firsts[i], set}, count+1
		} else if firsts[i].compare(least[set].Mark) < 0 {
			least[set].Mark = firsts[i]
		}
	}
	sortPins(least)
	rank := make([]int32, count)
	for i, pin := range least {
		rank[pin.Net] = int32(i)
	}
	for i, set := range sets {
		sets[i] = rank[set]
	}
	return count
}

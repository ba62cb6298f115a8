package shape

import (
	"math"
	"slices"
)

// Selection says which objects to keep, by how they lie to those of another layer.
type Selection struct {
	Test   Test
	Count  Range // of the other's objects that pass the test; open for at least one
	Invert bool
	Apart  bool
	// OthersApart is Apart for the pieces of the other layer.
	OthersApart bool
}

// objects is the things of a layer that are kept or dropped whole: for a region, its pieces.
type objects struct {
	*Layer
	pieces *pieces
}

func objectsOf(l *Layer, apart bool) objects {
	if l.Kind == Region {
		return objects{l, l.piecesOf(apart)}
	}
	return objects{Layer: l}
}

func (o objects) count() int {
	if o.pieces != nil {
		return len(o.pieces.list)
	}
	return o.Len()
}

func (o objects) box(i int) Box {
	if o.pieces != nil {
		return o.pieces.list[i].bounds
	}
	return o.boundsOf(i)
}

// choose keeps the objects for which judge says so. Judge is told whether the object may be cut off,
// and reports whether it is sure. Objects away from what is wanted go with the rest.
func (o objects) choose(view View, judge func(i int, cut bool) (keep, sure bool)) (*Layer, bool) {
	marked := make([]bool, o.count())
	var unsure []int
	all := true
	for i := range marked {
		if b := o.box(i); Touch(b, view.Wanted) {
			keep, sure := judge(i, view.cuts(b))
			if !sure && view.Large == nil {
				return nil, false
			} else if !sure {
				unsure = append(unsure, i)
			}
			marked[i], all = keep, all && (keep || !sure)
		}
	}
	if len(unsure) > 0 && !view.Large.settle(o, unsure, view.Known, marked) {
		return nil, false
	}
	all = all && !slices.ContainsFunc(unsure, func(i int) bool { return !marked[i] })
	switch {
	case all && slices.Contains(marked, true):
		return o.Layer, true
	case o.pieces != nil:
		return o.keepPieces(o.pieces, marked), true
	}
	return o.keep(marked), true
}

// SeenWhole returns the objects that are wanted. It reports false if one of them may be cut off.
func (l *Layer) SeenWhole(view View) (*Layer, bool) {
	return objectsOf(l, false).choose(view, func(_ int, cut bool) (keep, sure bool) { return true, !cut })
}

// Run returns the chosen objects of a.
func (s Selection) Run(a, b *Layer, view View) (*Layer, bool) {
	count := s.Count
	if count.Open() {
		count = AtLeast(1)
	}
	// Only counting needs to tell the other's objects apart.
	counting := count.Last() > 1 || s.Test == Covering || s.Test == Equal
	subjects := objectsOf(a, s.Apart)
	r := relate(subjects, b, s, counting, view.Known)
	return subjects.choose(view, func(i int, cut bool) (keep, sure bool) {
		least, most := r.passing(i, s.Test, cut, view)
		sure = least >= count.Last() || most == least || count.Holds(least) == count.Holds(most) &&
			(count.Min == nil || *count.Min <= least || *count.Min > most)
		if s.Test == Inside { // the better guess, where nothing is seen outside
			least = most
		}
		return count.Holds(least) != s.Invert, sure
	})
}

// passing returns the least and the most objects with which a subject may pass the test.
func (r *relation) passing(i int, test Test, cut bool, view View) (least, most float64) {
	seen := r.seen[i]
	switch {
	case test == Inside && seen&outside != 0, test == Outlined && seen&astray != 0, test == Equal && seen&outside != 0:
		return 0, 0
	case (test == Inside || test == Outlined || test == Equal) && cut:
		return 0, 1
	case test == Inside || test == Outlined:
		return 1, 1
	}
	if test == Covering && r.straddled(i, cut, view) {
		return 0, 0
	} else if test == Covering && cut {
		return 0, math.Inf(1)
	}
	wanted := overlaps
	if test == Interacting {
		wanted = touches
	}
	if r.others.Layer == nil {
		if seen&wanted != 0 {
			least, most = 1, 1
		}
	} else {
		least, most = r.count(i, test, wanted, view)
	}
	if cut {
		most = math.Inf(1)
	}
	return least, most
}

// straddled reports whether an object is seen to lie partly in a subject, and partly out of it.
func (r *relation) straddled(i int, cut bool, view View) bool {
	return slices.ContainsFunc(r.links[r.first[i]:r.first[i+1]], func(l link) bool {
		return l.contact&overlaps != 0 &&
			(l.contact&exceeded != 0 || r.exceeds[l.other] || !cut && view.cuts(r.others.box(int(l.other))))
	})
}

func (r *relation) count(i int, test Test, wanted contact, view View) (least, most float64) {
	cutOnes := 0.0 // which may be parts of one object
	for _, l := range r.links[r.first[i]:r.first[i+1]] {
		box := r.others.box(int(l.other))
		switch {
		case l.contact&wanted == 0:
		case test == Equal && (l.contact&exceeded != 0 || r.exceeds[l.other] || box != r.subjects.box(i)):
		case view.cuts(box):
			cutOnes++
		default:
			least++
		}
	}
	return least + min(cutOnes, 1), least + cutOnes
}

package tile

import (
	"errors"
	"math"
	"slices"

	"github.com/rectcheck/rectcheck/internal/rules/deck"
)

// program is some of a job's rules, with how far past a tile's core each layer must be known.
type program struct {
	rules     []int            // positions in Job.Rules
	boost     int64            // multiplies the reach of rules on holes
	halos     map[*Layer]int64 // a layer is exact this far past the core, and cut off there
	slotHalos []int64          // the same for drawn shapes; 0 for a slot that is not read
	halo      int64            // the largest
}

var errReach = errors.New("a rule reaches over 268 million database units, which is too far")

// pieceReach caps the halo that rules on areas ask for. They are right with any halo; a larger
// one only lets more pieces be judged within their tile.
const pieceReach = 4000

func (j *Job) compile(rules []int, boost int64) (*program, error) {
	p := &program{rules: rules, boost: boost, halos: map[*Layer]int64{}, slotHalos: make([]int64, j.slots())}
	for _, i := range rules {
		rule := &j.Rules[i]
		reach := rule.reach(boost)
		if !(reach < maxHalo) {
			return nil, errReach
		}
		for _, layer := range []*Layer{rule.Layer, rule.Other, rule.Except} {
			p.need(j, layer, int64(math.Ceil(reach))+2)
		}
	}
	// A cut that reached past its metal's halo would look uncovered there, and force a whole
	// difference to be worked out where a quick look shows that it is empty.
	for _, i := range rules {
		if l := j.Rules[i].Layer; l.Op == deck.Not && p.halos[l.A] <= 4*p.halos[l.B] {
			p.need(j, l.B, p.halos[l.A])
		}
	}
	if p.halo > maxHalo {
		return nil, errReach
	}
	return p, nil
}

// reach is how far from a marker's point in the core the geometry that decides it can lie.
func (r *Rule) reach(boost int64) float64 {
	switch r.Test {
	case Width, Space, Separation, Enclosure:
		return 3 * r.Limit // the facing edge, the end of its stretch, and a shield's way there
	case Size, EndEnclosure:
		return r.Limit
	case Area:
		return min(1.5*math.Sqrt(r.Limit), pieceReach)
	case HoleArea:
		return (1 + min(3*math.Sqrt(r.Limit), pieceReach)) * float64(boost)
	default:
		return 0
	}
}

func (p *program) need(j *Job, layer *Layer, halo int64) {
	if layer == nil || p.halos[layer] >= halo {
		return
	}
	p.halos[layer], p.halo = halo, max(p.halo, halo)
	for _, slot := range layer.Slots {
		p.slotHalos[slot] = max(p.slotHalos[slot], halo)
	}
	if layer.Op == deck.Grow || layer.Op == deck.Shrink {
		halo += j.sizingReach(layer)
	}
	p.need(j, layer.A, halo)
	p.need(j, layer.B, halo)
}

// sizingReach is how far a change of the operand can change a grown or shrunk layer.
func (j *Job) sizingReach(layer *Layer) int64 {
	slanted := false
	layer.eachInput(func(input *Layer) {
		source := j.Sources[input.Source]
		for chipLayer, slot := range source.Slots {
			slanted = slanted || slices.Contains(input.Slots, slot) && source.Tree.Slanted[chipLayer]
		}
	})
	if slanted {
		return 3*layer.Distance + 3
	}
	return layer.Distance
}

// each visits a layer, which may be nil, and those that it is made of: each once, left first.
func (l *Layer) each(visit func(*Layer)) {
	seen := map[*Layer]bool{nil: true}
	var descend func(*Layer)
	descend = func(l *Layer) {
		if !seen[l] {
			seen[l] = true
			visit(l)
			descend(l.A)
			descend(l.B)
		}
	}
	descend(l)
}

func (l *Layer) eachInput(visit func(*Layer)) {
	l.each(func(l *Layer) {
		if l.Op == deck.Input {
			visit(l)
		}
	})
}

func (j *Job) slots() int {
	count := 0
	for _, source := range j.Sources {
		for _, slot := range source.Slots {
			count = max(count, slot+1)
		}
	}
	return count
}

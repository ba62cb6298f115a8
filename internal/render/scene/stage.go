package scene

import (
	"context"
	"fmt"
	"math"

	"github.com/rectcheck/rectcheck/internal/result"
	"github.com/rectcheck/rectcheck/layout"
)

// mostNear bounds the shapes that are kept around one window.
const mostNear = 3000

// Stage holds the indexed inputs, from which a scene of any size can be chosen.
type Stage struct {
	layers  []Layer
	sources []source
}

// source is a top cell or a table. Its items, numbered from 0, are its shapes and placements.
type source interface {
	// items visits each item in turn with the numbers that it takes, and the area that it covers
	// in all its placements, in the unit of the findings.
	items(visit func(cost int, area float64))
	// near visits the items that are needed to draw the surroundings of a window.
	near(window Window, visit func(item int))
	draw(s *Scene, kept []bool)
}

// NewStage prepares the files, of which any may be nil. Of a chip it takes the named top cells.
func NewStage(ctx context.Context, files []*layout.File, tops []string) (*Stage, error) {
	stage := &Stage{}
	for input, file := range files {
		switch {
		case file == nil:
		case file.Chip != nil:
			if err := stage.addChip(ctx, input, file.Chip, tops); err != nil {
				return nil, fmt.Errorf("%s: %w", file.Path, err)
			}
		default:
			stage.addMap(input, file.Map)
		}
	}
	return stage, nil
}

// Scene returns a scene of about budget numbers at most. If not everything fits, it keeps the
// surroundings of the windows, in their order, and then whatever covers the most area.
func (st *Stage) Scene(windows []Window, budget int) *Scene {
	s := &Scene{Layers: st.layers}
	c := newChoice(st.sources)
	if c.total > budget {
		for _, window := range windows {
			if c.spent > budget*3/4 {
				break
			}
			for i, src := range st.sources {
				src.near(window, func(item int) { c.keep(c.starts[i] + item) })
			}
			s.Surrounded++
		}
	}
	c.keepLargest(budget)
	for i, src := range st.sources {
		src.draw(s, c.kept[c.starts[i]:])
	}
	s.Items, s.Omitted, s.Cost = len(c.kept), len(c.kept)-c.count, c.spent
	return s
}

// choice is which items of all sources are drawn.
type choice struct {
	starts []int // of each source's items
	costs  []int32
	ranks  []uint8 // the logarithm of the area
	kept   []bool

	total, spent, count int
}

func newChoice(sources []source) *choice {
	c := &choice{}
	for _, src := range sources {
		c.starts = append(c.starts, len(c.costs))
		src.items(func(cost int, area float64) {
			_, exponent := math.Frexp(area + math.SmallestNonzeroFloat64)
			c.costs = append(c.costs, int32(min(cost, math.MaxInt32)))
			c.ranks = append(c.ranks, uint8(min(max(exponent+128, 0), math.MaxUint8)))
			c.total += cost
		})
	}
	c.kept = make([]bool, len(c.costs))
	return c
}

func (c *choice) keep(item int) {
	if !c.kept[item] {
		c.kept[item] = true
		c.spent += int(c.costs[item])
		c.count++
	}
}

// keepLargest keeps whole ranks from the highest down, and an even sample of the first that
// does not fit.
func (c *choice) keepLargest(budget int) {
	var costs [math.MaxUint8 + 1]int
	for item, rank := range c.ranks {
		if !c.kept[item] {
			costs[rank] += int(c.costs[item])
		}
	}
	left, split := max(0, budget-c.spent), len(costs)-1
	for ; split >= 0 && costs[split] <= left; split-- {
		left -= costs[split]
	}
	credit := 0.0
	for item, rank := range c.ranks {
		if cost := float64(c.costs[item]); int(rank) > split {
			c.keep(item)
		} else if int(rank) == split && !c.kept[item] {
			if credit += cost * float64(left) / float64(costs[split]); credit >= cost {
				credit -= cost
				c.keep(item)
			}
		}
	}
}

// surroundings is a box grown on each side by its size, or by least if that is more.
func surroundings(b result.Box, least float64) result.Box {
	by := max(Size(b), least)
	return result.Box{b[0] - by, b[1] - by, b[2] + by, b[3] + by}
}

// Package labeldiff finds the labels that differ between two chips, whatever their hierarchies.
// It flattens only the placements that the two do not share.
package labeldiff

import (
	"context"
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"math"
	"slices"

	"github.com/rectcheck/rectcheck/internal/chip/hierarchy"
	"github.com/rectcheck/rectcheck/layout"
)

// mostFlattened bounds the labels and placements that are looked at one by one, beyond those that the files store.
const mostFlattened = 4_000_000

// ErrTooMany means that the hierarchies have too little in common for their labels to be compared.
var ErrTooMany = errors.New("labels were not compared: over 4 million lie in placements that the files do not share; " +
	"--layer or --top picks fewer")

// Side is one of the chips.
type Side struct {
	Top    *layout.Cell // may be nil
	Scale  int64        // the steps of the common grid in one of its own
	Layers map[int]int  // the layers to compare: from positions in the chip to numbers that both sides use
}

// Label is a text at a point of the common grid.
type Label struct {
	Layer int
	X, Y  int64
	Text  string
}

// content is the labels under a cell. Cells with equal labels and placements have one content.
type content struct {
	number, height int
	labels         []Label
	placements     []placement
}

// placement is a value, so that equal ones are equal as keys.
type placement struct {
	of    *content
	first hierarchy.Affine
	array layout.Array
}

// placed is a placement in the frame of a top cell.
type placed struct {
	placement
	frame hierarchy.Affine
	scale int64
}

type comparison struct {
	contents map[[sha256.Size]byte]*content
	// Each of these counts the second side's less the first's.
	pending []map[placed]int64 // by height
	gains   map[Label]int64
	budget  float64
}

// Compare returns how many copies of each label the second side has more than the first, where that is not 0.
func Compare(ctx context.Context, sides [2]Side) (map[Label]int64, error) {
	c := &comparison{contents: map[[sha256.Size]byte]*content{}, gains: map[Label]int64{}, budget: mostFlattened}
	same := hierarchy.Affine{XX: 1, YY: 1}
	for i, side := range sides {
		if top := c.contentOf(side.Top, side.Layers, map[*layout.Cell]*content{nil: nil}); top != nil {
			c.put(placed{placement{top, same, layout.Array{Columns: 1, Rows: 1}}, same, side.Scale}, int64(2*i-1))
		}
	}
	// All that places a content is higher, so each count is final when its turn comes.
	for _, level := range slices.Backward(c.pending) {
		for p, count := range level {
			members := float64(p.array.Columns) * float64(p.array.Rows)
			if c.budget -= members * float64(len(p.of.labels)+len(p.of.placements)); c.budget < 0 {
				return nil, ErrTooMany
			}
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			c.open(p, count)
		}
	}
	return c.gains, nil
}

// contentOf gives nil for a cell without labels.
func (c *comparison) contentOf(cell *layout.Cell, layers map[int]int, known map[*layout.Cell]*content) *content {
	if made, ok := known[cell]; ok {
		return made
	}
	made := &content{}
	for _, label := range cell.Labels {
		if layer, wanted := layers[label.Layer]; wanted {
			made.labels = append(made.labels, Label{layer, int64(label.At.X), int64(label.At.Y), label.Text})
		}
	}
	var labelled *content
	for i := range cell.Placements {
		child := hierarchy.Child{Placement: &cell.Placements[i]}
		if i == 0 || child.Placement.Cell != cell.Placements[i-1].Cell {
			labelled = c.contentOf(child.Placement.Cell, layers, known)
		}
		if labelled == nil {
			continue
		}
		if made.placements == nil {
			made.placements = make([]placement, 0, len(cell.Placements)-i)
		}
		p := placement{of: labelled, array: layout.Array{Columns: 1, Rows: 1}}
		if p.first = child.Member(0, 0).Affine(); child.Placement.Array != nil {
			p.array = *child.Placement.Array
		}
		made.placements, made.height = append(made.placements, p), max(made.height, p.of.height+1)
	}
	if len(made.labels)+len(made.placements) == 0 {
		known[cell] = nil
		return nil
	}
	c.budget += 2 * float64(len(made.labels)+len(made.placements)) // for a flat file, and for what it is compared with
	known[cell] = c.shared(made)
	return known[cell]
}

// shared returns the first content that has the same labels and placements in the same order, or else
// made. Contents that differ only in order are opened, and their parts then cancel.
func (c *comparison) shared(made *content) *content {
	hash := sha256.New()
	var text []byte
	write := func(name string, numbers ...float64) {
		text = append(binary.AppendUvarint(text[:0], uint64(len(name))), name...)
		for _, v := range numbers {
			text = binary.LittleEndian.AppendUint64(text, math.Float64bits(v))
		}
		hash.Write(text)
	}
	write("", float64(len(made.labels)))
	for _, l := range made.labels {
		write(l.Text, float64(l.Layer), float64(l.X), float64(l.Y))
	}
	for _, p := range made.placements {
		t, a := p.first, p.array
		write("", float64(p.of.number), t.XX, t.XY, t.YX, t.YY, t.X, t.Y,
			float64(a.Columns), float64(a.Rows), a.ColumnStep[0], a.ColumnStep[1], a.RowStep[0], a.RowStep[1])
	}
	key := [sha256.Size]byte(hash.Sum(nil))
	if c.contents[key] == nil {
		made.number, c.contents[key] = len(c.contents), made
	}
	return c.contents[key]
}

func (c *comparison) put(p placed, count int64) {
	for len(c.pending) <= p.of.height {
		c.pending = append(c.pending, map[placed]int64{})
	}
	tally(c.pending[p.of.height], p, count)
}

func tally[K comparable](counts map[K]int64, key K, count int64) {
	if count += counts[key]; count == 0 {
		delete(counts, key)
	} else {
		counts[key] = count
	}
}

// open counts the labels and the placements of each member of p.
func (c *comparison) open(p placed, count int64) {
	for row := range p.array.Rows {
		for column := range p.array.Columns {
			dx, dy := p.array.Offset(column, row)
			member := p.first
			member.X, member.Y = member.X+float64(dx), member.Y+float64(dy)
			frame := p.frame.After(member)
			for _, label := range p.of.labels {
				x, y := frame.Point(float64(label.X), float64(label.Y))
				label.X, label.Y = int64(math.Round(x))*p.scale, int64(math.Round(y))*p.scale
				tally(c.gains, label, count)
			}
			for _, inner := range p.of.placements {
				c.put(placed{inner, frame, p.scale}, count)
			}
		}
	}
}

// Package library assembles a chip from what a reader finds, and enforces what holds for all
// chip formats: every cell is defined once, none places itself, and the limits are kept.
package library

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"

	"github.com/rectcheck/rectcheck/internal/base/input"
	"github.com/rectcheck/rectcheck/layout"
)

// Options are those of formats.Options that concern chips. The limits have their defaults filled in.
type Options struct {
	Limits         input.Limits
	AllowUndefined bool
	Top            string
	Layers         func(layout.Layer) bool
	Properties     input.Properties // nil unless they are wanted
}

// Builder collects cells, one after the other.
type Builder struct {
	Options
	Line int32 // the line of a text file that the reader is at; it is given to all that is added

	chip     layout.Chip
	byName   map[string]*layout.Cell
	defined  map[*layout.Cell]bool
	aliases  map[*layout.Cell]*layout.Cell // cells that turned out to be others
	layers   map[layout.Layer]*Layer
	recent   [256]*Layer // a cache in front of layers
	warnings counter
	omitted  counter
	absolute map[*layout.Cell]bool // the cells that draw a path of absolute width

	cell       *layout.Cell
	used       []*Layer // those on which the open cell has shapes
	spare      Layer    // for nameless cells
	placements pile[layout.Placement]
	labels     pile[layout.Label]
	points     slab[layout.Point]
	arrays     slab[layout.Array]
}

// New returns an empty builder.
func New(opts Options) *Builder {
	return &Builder{
		Options:  opts,
		byName:   map[string]*layout.Cell{},
		defined:  map[*layout.Cell]bool{},
		aliases:  map[*layout.Cell]*layout.Cell{},
		layers:   map[layout.Layer]*Layer{},
		warnings: counter{},
		omitted:  counter{},
		absolute: map[*layout.Cell]bool{},
	}
}

// SetUnit sets the database unit, in µm, and removes the noise with which files state it.
func (b *Builder) SetUnit(dbu float64) error {
	if !(dbu >= 1e-12 && dbu <= 1e12) {
		return input.Malformed("the database unit is %g µm", dbu)
	}
	b.chip.DBU = dbu
	// Some writers pass the unit through single precision, most through double precision.
	for _, noise := range []struct {
		digits int
		share  float64
	}{{3, 1e-7}, {12, 1e-14}} {
		short, err := strconv.ParseFloat(strconv.FormatFloat(dbu, 'g', noise.digits, 64), 64)
		if err == nil && math.Abs(short-dbu) <= noise.share*dbu {
			b.chip.DBU = short
			break
		}
	}
	return nil
}

// Unit returns the database unit, or 0 before SetUnit.
func (b *Builder) Unit() float64 { return b.chip.DBU }

// Cell returns the cell of that name, which may be defined later.
func (b *Builder) Cell(name string) *layout.Cell {
	cell := b.byName[name]
	if cell == nil {
		cell = &layout.Cell{Name: name}
		b.byName[name] = cell
	}
	return cell
}

// Knows reports whether Cell has been asked for that name.
func (b *Builder) Knows(name []byte) bool { return b.byName[string(name)] != nil }

// Name names a cell that the reader has made itself. If the name is taken, the two cells become one.
func (b *Builder) Name(cell *layout.Cell, name string) error {
	cell.Name = name
	switch other := b.byName[name]; {
	case other == nil:
		b.byName[name] = cell
	case !b.defined[cell]:
		b.aliases[cell] = other
	case b.defined[other]:
		return definedTwice(cell)
	default:
		b.aliases[other], b.byName[name] = cell, cell
	}
	return nil
}

func definedTwice(cell *layout.Cell) error {
	return input.Malformed("cell %q is defined twice", cell.Name)
}

// Begin ends the open cell, if any, and starts the definition of another.
func (b *Builder) Begin(cell *layout.Cell) error {
	b.End()
	if b.defined[cell] {
		return definedTwice(cell)
	}
	b.Adopt(cell)
	b.cell = cell
	return nil
}

// Resume adds more to a cell that has been defined. No cell may be open.
func (b *Builder) Resume(cell *layout.Cell) { b.cell = cell }

// Adopt adds a cell that the reader has filled itself.
func (b *Builder) Adopt(cell *layout.Cell) {
	b.defined[cell] = true
	b.chip.Cells = append(b.chip.Cells, cell)
}

// Open returns the cell being defined, or nil.
func (b *Builder) Open() *layout.Cell { return b.cell }

// End completes the open cell, if any.
func (b *Builder) End() {
	if b.cell == nil {
		return
	}
	slices.SortFunc(b.used, func(l, m *Layer) int { return l.Index - m.Index })
	cell := b.cell
	cell.Shapes = slices.Grow(cell.Shapes, len(b.used))
	for _, layer := range b.used {
		i, found := slices.BinarySearchFunc(cell.Shapes, layer.Index, func(s layout.Shapes, index int) int { return s.Layer - index })
		if !found {
			cell.Shapes = slices.Insert(cell.Shapes, i, layout.Shapes{Layer: layer.Index})
		}
		layer.drain(&cell.Shapes[i])
	}
	b.placements.drain(&cell.Placements)
	b.labels.drain(&cell.Labels)
	b.cell, b.used = nil, b.used[:0]
}

// Nameless returns a new cell with what draw adds on its stand-in for the layer.
// The open cell is not changed.
func (b *Builder) Nameless(layer *Layer, draw func(*Layer)) *layout.Cell {
	used, labels := b.used, b.labels
	b.used, b.labels = nil, pile[layout.Label]{}
	b.spare.Index, b.spare.Wanted = layer.Index, layer.Wanted
	draw(&b.spare)
	cell := &layout.Cell{}
	b.labels.drain(&cell.Labels)
	if b.spare.used {
		cell.Shapes = []layout.Shapes{{Layer: layer.Index}}
		b.spare.drain(&cell.Shapes[0])
	}
	b.used, b.labels = used, labels
	b.Adopt(cell)
	return cell
}

// NextElement numbers what is added from now on, if properties are wanted.
func (b *Builder) NextElement() {
	if b.Properties != nil {
		b.Line++
	}
}

// Label adds a text to the open cell.
func (b *Builder) Label(layer *Layer, at layout.Point, text string) {
	if layer.Wanted {
		b.labels.add(layout.Label{Layer: layer.Index, At: at, Text: text, Line: b.Line})
	}
}

// Place adds a placement to the open cell. It copies the placement's array.
func (b *Builder) Place(p layout.Placement, array layout.Array) {
	if array.Columns > 1 || array.Rows > 1 {
		p.Array = &b.arrays.copy([]layout.Array{array})[0]
	}
	p.Line = b.Line
	b.placements.add(p)
}

// Turn sets a placement's rotation, in degrees, and its scale.
func Turn(p *layout.Placement, degrees, scale float64) error {
	if math.IsNaN(degrees) || math.IsInf(degrees, 0) {
		return input.Malformed("a placement is turned by %g degrees", degrees)
	}
	if !(scale > 0) || math.IsInf(scale, 0) {
		return input.Malformed("a placement is scaled by %g", scale)
	}
	if degrees = math.Mod(degrees, 360); degrees < 0 {
		degrees = math.Mod(degrees+360, 360)
	}
	// Noise this small moves no point of the grid by half a unit.
	quarters := math.Round(degrees / 90)
	if math.Abs(degrees-90*quarters) < 1e-9 && math.Abs(scale-1) < 1e-10 {
		p.Quarters = uint8(quarters) % 4
	} else {
		p.Free = &layout.Free{Degrees: degrees, Scale: scale}
	}
	return nil
}

// TurnOf returns what Turn has set.
func TurnOf(p layout.Placement) layout.Free {
	if p.Free != nil {
		return *p.Free
	}
	return layout.Free{Degrees: 90 * float64(p.Quarters), Scale: 1}
}

// Warn notes something odd that has one obvious reading. Equal messages are counted.
func (b *Builder) Warn(format string, args ...any) { b.warnings[fmt.Sprintf(format, args...)]++ }

// Omit counts a thing, such as "a property", for which the model has no place.
func (b *Builder) Omit(thing string, times int) {
	if times > 0 {
		b.omitted[thing] += times
	}
}

type counter map[string]int

func (c counter) list(most int) []string {
	var lines []string
	for _, text := range slices.Sorted(maps.Keys(c))[:min(len(c), most)] {
		if c[text] > 1 {
			text = fmt.Sprintf("%s (%d times)", text, c[text])
		}
		lines = append(lines, text)
	}
	if len(c) > most {
		lines = append(lines, fmt.Sprintf("and %d more", len(c)-most))
	}
	return lines
}

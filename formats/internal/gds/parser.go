package gds

import (
	"bytes"

	"github.com/rectcheck/rectcheck/formats/internal/library"
	"github.com/rectcheck/rectcheck/internal/base/input"
)

// Parser builds a chip from records.
type Parser struct {
	*library.Builder
	state   state
	element element
	texts   map[string]string // names and labels, which mostly repeat
}

type state uint8

const (
	inLibrary state = iota
	beforeName
	inCell
	inElement
	done
)

// NewParser returns a parser that expects the first record.
func NewParser(opts library.Options) *Parser {
	return &Parser{Builder: library.New(opts), texts: map[string]string{}}
}

// Done reports whether ENDLIB has been added.
func (p *Parser) Done() bool { return p.state == done }

// Add takes the next record, and does not keep its data. The caller adds the place to an error.
func (p *Parser) Add(r Record) error {
	if r.Type >= Types {
		return input.Malformed("GDSII has no record of %v", r.Type)
	}
	if size := r.Type.Size(); size > 0 && len(r.Data) != size {
		if len(r.Data) < size {
			return input.Malformed("a %v record has too few values", r.Type)
		}
		if !r.Type.NumbersLayer() || len(r.Data) != 4 {
			return input.Malformed("a %v record has %d bytes of values, not %d", r.Type, len(r.Data), size)
		}
	}
	switch p.state {
	case inElement:
		return p.addToElement(r)
	case inCell:
		return p.addToCell(r)
	case beforeName:
		return p.beginCell(r)
	case inLibrary:
		return p.addToLibrary(r)
	default:
		return input.Malformed("%v follows ENDLIB", r.Type)
	}
}

func (p *Parser) addToLibrary(r Record) error {
	switch {
	case r.Type == Units && p.Unit() == 0:
		return p.SetUnit(DecodeReal(r.Data[8:]) * 1e6)
	case (r.Type == BgnStr || r.Type == EndLib) && p.Unit() == 0:
		return input.Malformed("%v comes before UNITS", r.Type)
	case r.Type == BgnStr:
		p.state = beforeName
	case r.Type == EndLib:
		p.state = done
	case r.Type > LibName:
		return p.pass(r, "outside a cell")
	}
	return nil
}

func (p *Parser) beginCell(r Record) error {
	if r.Type != StrName {
		return input.Malformed("BGNSTR is followed by %v, not by STRNAME", r.Type)
	}
	name := p.text(r.Data)
	if name == "" {
		return input.Malformed("a cell has an empty name")
	}
	p.state = inCell
	return p.Begin(p.Cell(name))
}

func (p *Parser) addToCell(r Record) error {
	switch r.Type {
	case Boundary, Path, SRef, ARef, Text, Box, Node, TextNode:
		if p.state = inElement; p.Properties == nil {
			p.Line = r.Line
		}
		p.NextElement()
		p.element = element{kind: r.Type, scale: 1, points: p.element.points[:0]}
	case EndStr:
		p.state = inLibrary
		p.End()
	default:
		return p.pass(r, "between the elements of a cell")
	}
	return nil
}

// pass lets a record through if it has no bearing on geometry; any other is out of place.
func (p *Parser) pass(r Record, where string) error {
	const bearing = 1<<(TextType+1) - 1 | 1<<String | 1<<STrans | 1<<Mag | 1<<Angle | 1<<PathType |
		1<<Box | 1<<BoxType | 1<<BgnExtn | 1<<EndExtn
	if uint64(bearing)>>r.Type&1 == 1 {
		return input.Malformed("%v is out of place %s", r.Type, where)
	}
	if r.Type == PropValue {
		p.Omit("a property", 1)
	}
	return nil
}

// text returns a string without its padding.
func (p *Parser) text(data []byte) string {
	if end := bytes.IndexByte(data, 0); end >= 0 {
		data = data[:end]
	}
	text, ok := p.texts[string(data)]
	if !ok {
		text = string(data)
		p.texts[text] = text
	}
	return text
}

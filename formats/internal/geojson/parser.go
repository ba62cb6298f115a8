package geojson

import (
	"bytes"
	"slices"

	"github.com/go-json-experiment/json/jsontext"

	"github.com/rectcheck/rectcheck/formats/internal/maptable"
	"github.com/rectcheck/rectcheck/internal/maps/crs"
	"github.com/rectcheck/rectcheck/layout"
)

// idMemberColumn holds the features' "id" members until it is known whether a property has that name.
const idMemberColumn = "@id"

// parser turns blocks of whole objects into rows.
type parser struct {
	scanner
	reader *reader
	rows   *maptable.Rows
	block  maptable.Block

	line, lineAt int // the line that holds text[lineAt]
	// recent is the properties of the last feature, which the next one most likely repeats.
	recent []namedColumn

	name          string
	systems       []layout.CRS
	beyondDegrees bool
	hasIDMember   bool
}

type namedColumn struct {
	name   string
	column int
}

// Parse reads the records of a block, whatever separates them.
func (p *parser) Parse(block maptable.Block) {
	p.reset(block.Text)
	p.block, p.line, p.lineAt = block, block.Line, 0
	p.recent, p.systems = p.recent[:0], nil
	for p.skipSeparators(); p.at < len(p.text); p.skipSeparators() {
		p.record()
	}
}

func (s *scanner) skipSeparators() {
	const recordSeparator = 0x1e // of RFC 8142
	for s.peek() == ',' || s.peek() == recordSeparator {
		s.at++
	}
}

// record reads a feature, a bare geometry, which counts as one, or a collection of either.
func (p *parser) record() {
	line := p.currentLine()
	if k := p.object(false); k != featureCollection && k != geometryCollection && p.err == nil {
		p.rows.EndFeature(line)
	}
}

// looseGeometries makes a feature of each member of a GeometryCollection that no Feature holds.
// That is how mapshaper and others save a layer without attributes.
func (p *parser) looseGeometries() {
	for more := p.enter('[', `an array as the "geometries"`); more; more = p.next('[') {
		line := p.currentLine()
		if p.object(true); p.err == nil {
			p.rows.EndFeature(line)
		}
	}
}

func (p *parser) currentLine() int {
	if p.peek(); p.at > p.lineAt {
		p.line += bytes.Count(p.text[p.lineAt:p.at], []byte{'\n'})
		p.lineAt = p.at
	}
	return p.line
}

func (p *parser) properties() {
	if p.word("null") || p.word("[]") { // PHP writes an empty object as an array
		return
	}
	position := 0
	for more := p.enter('{', `an object or null as the "properties"`); more; more = p.next('{') {
		name := p.key()
		if position == len(p.recent) {
			p.recent = append(p.recent, namedColumn{column: -1})
		}
		recent := &p.recent[position]
		if recent.column < 0 || recent.name != string(name) {
			recent.name = string(name)
			recent.column = p.rows.Column(recent.name)
		}
		p.attribute(recent.column)
		position++
	}
}

func (p *parser) idColumn() int {
	p.hasIDMember = true
	return p.rows.Column(idMemberColumn)
}

func (p *parser) attribute(column int) {
	switch first := p.peek(); {
	case !p.rows.Wanted(column):
		p.value()
	case first == '"':
		p.rows.Set(column, p.string(""), maptable.Text)
	case first == '{' || first == '[':
		value := jsontext.Value(p.value()).Clone()
		kind := maptable.Literal
		if value.Compact() != nil {
			kind = maptable.Text
		}
		p.rows.Set(column, value, kind)
	case !p.missing():
		p.rows.Set(column, p.value(), maptable.Literal)
	}
}

// crs reads the member that named a coordinate system before RFC 7946. Null means that it is unknown.
func (p *parser) crs() {
	var system layout.CRS
	if name := p.crsName(); name != "" {
		system = p.reader.systemNamed(name)
	}
	// Two are enough to show that a file's systems conflict.
	if len(p.systems) < 2 && !slices.ContainsFunc(p.systems, func(known layout.CRS) bool { return !crs.Differ(known, system) }) {
		p.systems = append(p.systems, system)
	}
}

// crsName finds the name in {"type": "name", "properties": {"name": …}} and in its older forms.
func (p *parser) crsName() (name string) {
	switch p.peek() {
	case '"':
		return string(p.string(""))
	case '{':
		for more := p.enter('{', ""); more; more = p.next('{') {
			switch string(bytes.ToLower(p.key())) {
			case "properties", "name", "urn", "href":
				name = p.crsName()
			case "code":
				name = "EPSG:" + string(bytes.Trim(p.value(), `"`))
			default:
				p.value()
			}
		}
	default:
		p.value()
	}
	return name
}

package geojson

import (
	"bytes"

	"github.com/rectcheck/rectcheck/formats/internal/maptable"
	"github.com/rectcheck/rectcheck/internal/base/input"
)

// kind is the type of a GeoJSON object.
type kind uint8

const (
	untyped kind = iota
	point
	multiPoint
	lineString
	multiLineString
	polygon
	multiPolygon
	geometryCollection
	feature
	featureCollection
)

var kindNames = [...]string{
	"object", "Point", "MultiPoint", "LineString", "MultiLineString", "Polygon", "MultiPolygon",
	"GeometryCollection", "Feature", "FeatureCollection",
}

// member is a member of an object that has a meaning; any other is foreign.
type member uint8

const (
	typeMember member = iota
	coordinatesMember
	geometryMember
	propertiesMember
	idMember
	geometriesMember
	featuresMember
	crsMember
	nameMember
	foreignMember
)

var memberNames = [...]string{"type", "coordinates", "geometry", "properties", "id", "geometries", "features", "crs", "name"}

// find returns the position of name among names, in any letter case, or len(names).
func find(names []string, name []byte) int {
	for i, known := range names {
		if string(name) == known {
			return i
		}
	}
	for i, known := range names {
		if len(name) == len(known) && bytes.EqualFold(name, []byte(known)) {
			return i
		}
	}
	return len(names)
}

// content is the member that an object of this kind cannot do without.
func (k kind) content() member {
	switch k {
	case featureCollection:
		return featuresMember
	case feature:
		return geometryMember
	case geometryCollection:
		return geometriesMember
	}
	return coordinatesMember
}

// object reads a GeoJSON object and returns its kind. Members come in any order: those before
// "type" are passed over, and read once it is known what they mean.
func (p *parser) object(inGeometry bool) kind {
	what := "a feature"
	if inGeometry {
		what = "a geometry"
	}
	var waiting [foreignMember]int // where the values of the members passed over start
	var seen [foreignMember + 1]bool
	k := untyped
	for more := p.enter('{', what); more; more = p.next('{') {
		m := member(find(memberNames[:], p.key()))
		if seen[m] && m < crsMember {
			p.fail("an object has two %q members", memberNames[m])
		}
		seen[m] = true
		switch {
		case m == typeMember:
			k = p.kind(inGeometry)
		case k != untyped:
			p.member(k, m, inGeometry)
		case m == foreignMember:
			p.value()
		default:
			waiting[m] = p.at
			p.passOver(m)
		}
	}
	if k == untyped {
		k = p.impliedKind(inGeometry, seen[featuresMember], seen[geometryMember])
	}
	p.readWaiting(k, &waiting, inGeometry)
	if !seen[k.content()] {
		p.fail("a %s has no %q member", kindNames[k], memberNames[k.content()])
	}
	return k
}

func (p *parser) readWaiting(k kind, waiting *[foreignMember]int, inGeometry bool) {
	end := p.at
	p.depth++
	for m, start := range waiting {
		if start > 0 && p.err == nil {
			p.at = start
			p.member(k, member(m), inGeometry)
			if next := p.peek(); next != ',' && next != '}' {
				p.expected(`"," or "}"`)
			}
		}
	}
	p.depth--
	if p.err == nil {
		p.at = end
	}
}

// passOver moves past a member's value. Coordinates are checked when they are read, so
// finding their end is enough: the last bracket before the next member or the closing brace.
func (p *parser) passOver(m member) {
	if m == coordinatesMember && p.peek() == '[' {
		rest := p.text[p.at:]
		span := bytes.TrimRight(rest[:plainPrefix(rest)], ", \n\t")
		if span[len(span)-1] == ']' && bytes.Count(span, []byte{'['}) == bytes.Count(span, []byte{']'}) {
			p.at += len(span)
			return
		}
	}
	p.value()
}

func (p *parser) kind(inGeometry bool) kind {
	name := bytes.TrimSpace(p.string(`a string as the "type"`))
	k := kind(1 + find(kindNames[1:], name))
	switch {
	case string(name) == "Topology":
		p.check(input.Errorf(input.ErrUnsupported, "this is TopoJSON, which is not read: convert it with ogr2ogr"))
	case k > featureCollection:
		p.fail("%q is not a GeoJSON type", maptable.Excerpt(name))
	case inGeometry && k > geometryCollection:
		p.fail("a %s stands where a geometry should", kindNames[k])
	default:
		return k
	}
	return untyped
}

func (p *parser) impliedKind(inGeometry, hasFeatures, hasGeometry bool) kind {
	switch {
	case inGeometry:
		p.fail(`a geometry has no "type" member (if this is Esri JSON, convert it with ogr2ogr)`)
	case hasFeatures == hasGeometry:
		p.fail(`an object has no "type" member, so this JSON is not GeoJSON`)
	case hasFeatures:
		return featureCollection
	}
	return feature
}

// member reads the value of a member of an object of kind k.
func (p *parser) member(k kind, m member, inGeometry bool) {
	switch {
	case k == geometryCollection && m == geometriesMember && !inGeometry:
		p.looseGeometries()
	case m == k.content():
		p.content(k)
	case m == crsMember:
		p.crs()
	case k == feature && m == propertiesMember:
		p.properties()
	case k == feature && m == idMember:
		p.attribute(p.idColumn())
	case k == featureCollection && m == nameMember && p.peek() == '"':
		p.name = string(p.string(""))
	case m == featuresMember || m == geometryMember || m == geometriesMember || m == coordinatesMember:
		if value := p.value(); bytes.ContainsAny(value, "0123456789") {
			p.rows.Note("the " + memberNames[m] + " member of a " + kindNames[k] + " is no part of its shape, and was not read")
		}
	default:
		p.value()
	}
}

func (p *parser) content(k kind) {
	switch k {
	case featureCollection:
		for more := p.enter('[', `an array as the "features"`); more; more = p.next('[') {
			p.record()
		}
	case feature:
		if !p.word("null") {
			p.object(true)
		}
	case geometryCollection:
		for more := p.enter('[', `an array as the "geometries"`); more; more = p.next('[') {
			_ = p.rows.Member(func() error { p.object(true); return nil }) // the parser keeps its error
		}
	default:
		p.coordinates(k)
	}
}

package wellknown

import (
	"bytes"
	"encoding/hex"
	"slices"
	"strconv"

	"github.com/rectcheck/rectcheck/formats/internal/maptable"
	"github.com/rectcheck/rectcheck/internal/base/decimal"
	"github.com/rectcheck/rectcheck/internal/base/input"
)

// IsText reports whether text starts as well-known text does.
func IsText(text []byte) bool {
	r := textReader{text: text}
	r.srid()
	_, named := r.typeName()
	return named && (r.peek() == '(' || r.keyword("EMPTY"))
}

// IsHex reports whether text looks like well-known binary in hexadecimal, as PostGIS prints it.
func IsHex(text []byte) bool {
	const shortest = 18
	text = withoutHexMark(text)
	return len(text) >= shortest && (bytes.HasPrefix(text, []byte("01")) || bytes.HasPrefix(text, []byte("00"))) &&
		len(bytes.Trim(text, "0123456789abcdefABCDEF")) == 0
}

// withoutHexMark drops the \x or 0x with which databases print bytes.
func withoutHexMark(text []byte) []byte {
	return bytes.TrimPrefix(bytes.TrimPrefix(text, []byte(`\x`)), []byte("0x"))
}

// IsWhole reports whether text is one geometry from start to end, which a long number or a
// digest in hexadecimal is not.
func IsWhole(text []byte) bool {
	if !IsText(text) && !IsHex(text) {
		return false
	}
	limits := input.WithDefaults(input.Limits{})
	_, err := ReadText(text, maptable.NewRows(maptable.Options{Limits: limits}), limits.Nesting)
	return err == nil
}

// ReadText adds a geometry in well-known text, or in hexadecimal well-known binary, to the
// row that is being read. It returns the geometry's SRID, 0 if it has none.
func ReadText(text []byte, rows *maptable.Rows, maxNesting int) (srid int, err error) {
	if IsHex(text) {
		data, err := hex.AppendDecode(nil, withoutHexMark(text))
		if err != nil {
			return 0, input.Malformed("the hexadecimal geometry is cut off")
		}
		return ReadBinary(data, rows, maxNesting)
	}
	r := textReader{text: text, rows: rows, maxNesting: maxNesting}
	srid = r.srid()
	if err = r.geometry(1); err == nil && r.peek() != 0 {
		err = r.expected("the end of the geometry")
	}
	return srid, err
}

type textReader struct {
	text       []byte
	at         int
	rows       *maptable.Rows
	maxNesting int
}

func (r *textReader) peek() byte {
	for ; r.at < len(r.text); r.at++ {
		if char := r.text[r.at]; char > ' ' {
			return char
		}
	}
	return 0
}

func (r *textReader) keyword(word string) bool {
	if r.peek()|0x20 != word[0]|0x20 || !bytes.EqualFold(r.text[r.at:min(r.at+len(word), len(r.text))], []byte(word)) {
		return false
	}
	r.at += len(word)
	return true
}

func (r *textReader) punctuation(char byte) bool {
	if r.peek() != char {
		return false
	}
	r.at++
	return true
}

func (r *textReader) expected(what string) error {
	if r.peek() == 0 {
		return input.Malformed("the WKT ends where %s should follow: it is cut off", what)
	}
	return input.Malformed("in the WKT, expected %s, found %q", what, maptable.Excerpt(r.text[r.at:]))
}

func (r *textReader) srid() int {
	if !r.keyword("SRID=") {
		return 0
	}
	digits, _, _ := bytes.Cut(r.text[r.at:], []byte{';'})
	srid, err := strconv.Atoi(string(digits))
	if err == nil {
		r.at = min(r.at+len(digits)+1, len(r.text))
	}
	return srid
}

// typeName reads a type, with the letters for further coordinates.
func (r *textReader) typeName() (code uint32, ok bool) {
	position := slices.IndexFunc(typeNames[1:], r.keyword)
	r.keyword("Z")
	r.keyword("M")
	return uint32(position + 1), position >= 0
}

func (r *textReader) geometry(depth int) error {
	if depth > r.maxNesting {
		return input.TooDeep("geometry collections", r.maxNesting)
	}
	start := r.at
	code, ok := r.typeName()
	if !ok {
		r.at = start
		return r.expected("a type such as POLYGON")
	}
	return r.body(code, depth)
}

func (r *textReader) body(code uint32, depth int) error {
	switch code {
	case point:
		defer r.rows.EndPoint()
		return r.list(r.onlyPosition)
	case lineString, circularString, compoundCurve:
		defer r.rows.EndLine()
		return r.curve(code)
	case polygon, triangle, curvePolygon:
		defer r.rows.EndPolygon()
		return r.list(r.ring)
	case multiPoint:
		return r.list(r.pointOfMany)
	case multiLineString, multiCurve:
		return r.list(func() error { return r.part(lineString, depth) })
	case multiPolygon, multiSurface:
		return r.list(func() error { return r.part(polygon, depth) })
	case polyhedralSurface, tin:
		return r.list(func() error { return r.rows.Member(func() error { return r.body(polygon, depth) }) })
	case geometryCollection:
		return r.list(func() error { return r.rows.Member(func() error { return r.geometry(depth + 1) }) })
	}
	return misplaced(code)
}

// typeOr reads a type, which a part of the usual type leaves out.
func (r *textReader) typeOr(usual uint32) uint32 {
	if r.peek() != '(' {
		if code, named := r.typeName(); named {
			return code
		}
	}
	return usual
}

// part reads one of several lines or polygons.
func (r *textReader) part(usual uint32, depth int) error {
	code := r.typeOr(usual)
	if usual == lineString && isCurve(code) || usual == polygon && (code == polygon || code == curvePolygon) {
		return r.body(code, depth)
	}
	return misplaced(code)
}

// curve adds the points of a curve of any type.
func (r *textReader) curve(code uint32) error {
	switch code {
	case lineString:
		return r.list(r.position)
	case circularString:
		return r.rows.Arcs(func() error { return r.list(r.position) })
	case compoundCurve:
		return r.list(func() error { return r.rows.Section(r.section) })
	}
	return misplaced(code)
}

func (r *textReader) section() error {
	code := r.typeOr(lineString)
	if code == compoundCurve {
		return misplaced(code)
	}
	return r.curve(code)
}

// list reads EMPTY, or items within parentheses.
func (r *textReader) list(item func() error) error {
	if !r.punctuation('(') {
		if r.keyword("EMPTY") {
			return nil
		}
		return r.expected(`"("`)
	}
	for more := true; more; more = r.punctuation(',') {
		if err := item(); err != nil {
			return err
		}
	}
	if !r.punctuation(')') {
		return r.expected(`"," or ")"`)
	}
	return nil
}

func (r *textReader) ring() error {
	if err := r.curve(r.typeOr(lineString)); err != nil {
		return err
	}
	return r.rows.EndRing()
}

// pointOfMany reads a point of a MULTIPOINT, with or without its own parentheses.
func (r *textReader) pointOfMany() error {
	if next := r.peek(); next == '(' || next|0x20 == 'e' {
		return r.body(point, 0)
	}
	defer r.rows.EndPoint()
	return r.position()
}

func (r *textReader) onlyPosition() error {
	err := r.position()
	if err == nil && r.peek() != ')' {
		return r.expected(`")"`)
	}
	return err
}

// position reads x and y, and passes over z and m.
func (r *textReader) position() error {
	var numbers [4]float64
	for i := range numbers {
		previous := r.at
		next := r.peek()
		if i >= 2 && (next == ',' || next == ')') {
			break
		}
		start := r.at
		numbers[i], r.at = decimal.Parse(r.text, start)
		if found := r.at > start || i >= 2 && r.keyword("NAN"); !found || i > 0 && start == previous {
			r.at = start
			return r.expected("a finite number as a coordinate")
		}
	}
	return r.rows.AddPoint(numbers[0], numbers[1])
}

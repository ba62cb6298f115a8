package oasis

import (
	"math"

	"github.com/rectcheck/rectcheck/formats/internal/library"
	"github.com/rectcheck/rectcheck/internal/base/input"
	"github.com/rectcheck/rectcheck/layout"
)

// modal holds the values that a record may leave out, to mean those of an earlier one.
type modal struct {
	relative                         bool
	placementAt, textAt, geometryAt  xy
	layer, datatype                  variable
	textLayer, textType              variable
	width, height, radius, trapezoid variable
	halfWidth, begin, end            variable
	cell                             *layout.Cell
	text                             *string
	polygon, path                    []xy // from the first point, which is included; empty if not set
	repetition                       repetition
}

type variable struct {
	value int64
	set   bool
}

func (m *modal) reset() {
	*m = modal{polygon: m.polygon[:0], path: m.path[:0], repetition: repetition{offsets: m.repetition.offsets[:0]}}
}

// The bits that most records' info bytes share.
const (
	hasLayer      = 0x01
	hasDatatype   = 0x02
	hasRepetition = 0x04
	hasY          = 0x08
	hasX          = 0x10
	hasHeight     = 0x20
	hasWidth      = 0x40
)

// variable reads v if the bit is set, and returns its value.
func (r *reader) variable(v *variable, bit byte, name string) int64 {
	if bit != 0 {
		*v = variable{r.length(), true}
	} else if !v.set {
		r.unset(name)
	}
	return v.value
}

func (r *reader) unset(name string) {
	r.malformed("a record leaves out its %s, and no earlier one in the cell gives it", name)
}

// layer returns nil only after an error.
func (r *reader) layer(info byte, number, datatype *variable) *library.Layer {
	key := layout.Layer{
		Number:   int(r.variable(number, info&hasLayer, "layer")),
		Datatype: int(r.variable(datatype, info&hasDatatype, "datatype")),
	}
	if max(number.value, datatype.value) > math.MaxUint32 {
		r.malformed("a layer's number is outside the 32-bit range")
	}
	layer, err := r.b.Layer(key)
	r.check(err)
	return layer
}

// position reads the x, y and repetition that end a record.
func (r *reader) position(info byte, at *xy) (xy, *repetition) {
	var base xy
	if r.modal.relative {
		base = *at
	}
	if info&hasX != 0 {
		at.x = base.x + r.signed()
	}
	if info&hasY != 0 {
		at.y = base.y + r.signed()
	}
	if at.reach() > farthest {
		r.outOfRange()
	}
	if info&hasRepetition == 0 {
		return *at, nil
	}
	r.repetition(&r.modal.repetition)
	return *at, &r.modal.repetition
}

// pointList reads the list if the bit is set, and returns it.
func (r *reader) pointList(list *[]xy, bit byte, closed bool) []xy {
	if bit == 0 {
		if len(*list) == 0 {
			r.unset("points")
		}
		return *list
	}
	kind, n := r.unsigned(), r.count()
	if kind > 5 {
		r.malformed("OASIS has no point list of type %d", kind)
	}
	if n >= r.b.Limits.Vertices {
		r.fail(input.TooManyVertices(r.b.Limits.Vertices))
	}
	points := append(room(r, *list, n+2), xy{})
	var at, step xy
	for i := 0; i < n && r.err == nil; i++ {
		switch kind {
		case 0, 1:
			step = compass[(i+int(kind))&1].times(r.signed())
		case 2, 3:
			step = r.directed(r.unsigned(), uint(kind))
		case 4:
			step = r.delta()
		default:
			step = step.plus(r.delta())
		}
		at = r.stepped(at, step, 1)
		points = append(points, at)
	}
	if closed && kind <= 1 { // the last corner is implied
		if (n+int(kind))&1 == 0 {
			points = append(points, xy{0, at.y})
		} else {
			points = append(points, xy{at.x, 0})
		}
	}
	*list = points
	return points
}

// room empties a list and makes it hold n values, if the limit on bytes allows.
func room(r *reader, list []xy, n int) []xy {
	if n > cap(list) && r.charge(16*int64(n-cap(list))) {
		return make([]xy, 0, max(n, 2*cap(list)))
	}
	return list[:0]
}

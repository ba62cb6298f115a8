package oasis

import (
	"encoding/binary"
	"math"
	"math/bits"

	"github.com/rectcheck/rectcheck/internal/base/input"
)

// farthest bounds every length and offset, so that sums of a few of them cannot wrap.
const farthest = 1 << 32

// decoder reads the format's values. After its first error it returns zeros.
type decoder struct {
	data []byte
	at   int
	err  error
}

func (d *decoder) fail(err error) {
	if d.err == nil {
		d.err = err
	}
	d.at = len(d.data)
}

func (d *decoder) malformed(format string, args ...any) { d.fail(input.Malformed(format, args...)) }

func (d *decoder) cutOff() { d.malformed("the data is cut off inside a record") }

func (d *decoder) outOfRange() { d.malformed("a coordinate is outside the 32-bit range") }

func (d *decoder) byte() byte {
	if d.at >= len(d.data) {
		d.cutOff()
		return 0
	}
	d.at++
	return d.data[d.at-1]
}

func (d *decoder) take(n uint64) []byte {
	if n > uint64(len(d.data)-d.at) {
		d.cutOff()
		return nil
	}
	d.at += int(n)
	return d.data[d.at-int(n) : d.at]
}

func (d *decoder) string() []byte { return d.take(d.unsigned()) }

func (d *decoder) unsigned() uint64 {
	if len(d.data)-d.at >= 4 {
		// Up to four bytes are decoded without a branch on their number, which cannot be predicted.
		word := binary.LittleEndian.Uint32(d.data[d.at:])
		if ends := ^word & 0x80808080; ends != 0 {
			d.at += bits.TrailingZeros32(ends)/8 + 1
			word &= ends ^ (ends - 1)
			return uint64(word&0x7f | word>>1&(0x7f<<7) | word>>2&(0x7f<<14) | word>>3&(0x7f<<21))
		}
	}
	var value uint64
	for at, shift := d.at, uint(0); at < len(d.data); at, shift = at+1, shift+7 {
		part := uint64(d.data[at] & 0x7f)
		if shift > 56 && part<<shift>>shift != part {
			d.malformed("an integer has more than 64 bits")
			return 0
		}
		value |= part << shift
		if d.data[at] < 0x80 {
			d.at = at + 1
			return value
		}
	}
	d.cutOff()
	return 0
}

// skipInteger passes an integer of any size.
func (d *decoder) skipInteger() {
	for more := true; more; {
		more = d.byte() >= 0x80
	}
}

// count reads the number of values that follow, each of which takes at least a byte.
func (d *decoder) count() int {
	n := d.unsigned()
	if left := len(d.data) - d.at; n > uint64(left) {
		d.malformed("a count of %d is more than the remaining %d bytes can hold", n, left)
		return 0
	}
	return int(n)
}

func (d *decoder) bounded(magnitude uint64) int64 {
	if magnitude > farthest {
		d.outOfRange()
		return 0
	}
	return int64(magnitude)
}

func (d *decoder) length() int64 { return d.bounded(d.unsigned()) }

func (d *decoder) signed() int64 { return d.withSign(d.unsigned()) }

func (d *decoder) withSign(code uint64) int64 {
	return d.bounded(code>>1) * (1 - 2*int64(code&1))
}

func (d *decoder) real() float64 { return d.realOfType(d.unsigned()) }

func (d *decoder) realOfType(kind uint64) float64 {
	sign := 1 - 2*float64(kind&1)
	switch kind {
	case 0, 1:
		return sign * float64(d.unsigned())
	case 2, 3:
		return sign / float64(d.unsigned())
	case 4, 5:
		return sign * float64(d.unsigned()) / float64(d.unsigned())
	case 6:
		if data := d.take(4); data != nil {
			return float64(math.Float32frombits(binary.LittleEndian.Uint32(data)))
		}
	case 7:
		if data := d.take(8); data != nil {
			return math.Float64frombits(binary.LittleEndian.Uint64(data))
		}
	default:
		d.malformed("OASIS has no real number of type %d", kind)
	}
	return 0
}

// xy is a position or an offset.
type xy struct{ x, y int64 }

func (a xy) plus(b xy) xy     { return xy{a.x + b.x, a.y + b.y} }
func (a xy) times(n int64) xy { return xy{a.x * n, a.y * n} }
func (a xy) reach() int64     { return max(a.x, -a.x, a.y, -a.y) }

// compass is the format's order of directions.
var compass = [8]xy{{1, 0}, {0, 1}, {-1, 0}, {0, -1}, {1, 1}, {-1, 1}, {-1, -1}, {1, -1}}

// directed decodes a delta whose lowest bits are a direction.
func (d *decoder) directed(code uint64, width uint) xy {
	return compass[code&(1<<width-1)&7].times(d.bounded(code >> width))
}

// delta reads an offset in any direction.
func (d *decoder) delta() xy {
	code := d.unsigned()
	if code&1 == 0 {
		return d.directed(code>>1, 3)
	}
	return xy{d.withSign(code >> 1), d.signed()}
}

// stepped returns from + n × step, which must stay within farthest.
func (d *decoder) stepped(from, step xy, n int64) xy {
	to := from.plus(step.times(n))
	if to.reach() > farthest || n >= 1<<29 && step.reach() >= 1<<29 { // the product may have wrapped
		d.outOfRange()
		return xy{}
	}
	return to
}

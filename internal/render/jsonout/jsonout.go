// Package jsonout appends JSON values to a buffer, fast enough for millions of findings.
package jsonout

import (
	"math"
	"strconv"
	"unicode/utf8"
)

// Number appends the fewest digits that read back as v, or null if v is not finite.
func Number(buf []byte, v float64) []byte {
	size := math.Abs(v)
	// Most numbers of a chip are whole tenths of a nanometre, which need no search for digits.
	if steps := math.Round(size * 1e4); size < 1e9 && steps/1e4 == size {
		if v < 0 {
			buf = append(buf, '-')
		}
		return tenThousandths(buf, uint64(steps))
	}
	switch {
	case math.IsNaN(v) || math.IsInf(v, 0):
		return append(buf, "null"...)
	case size < 1e-6 || size >= 1e21:
		return strconv.AppendFloat(buf, v, 'e', -1, 64)
	}
	return strconv.AppendFloat(buf, v, 'f', -1, 64)
}

func tenThousandths(buf []byte, steps uint64) []byte {
	buf = strconv.AppendUint(buf, steps/1e4, 10)
	rest := steps % 1e4
	if rest != 0 {
		buf = append(buf, '.')
	}
	for ; rest != 0; rest = rest % 1000 * 10 {
		buf = append(buf, byte('0'+rest/1000))
	}
	return buf
}

// Box appends four numbers as an array.
func Box(buf []byte, box [4]float64) []byte {
	buf = Number(append(buf, '['), box[0])
	for _, v := range box[1:] {
		buf = Number(append(buf, ", "...), v)
	}
	return append(buf, ']')
}

// String appends s in quotes. It also escapes what a terminal or an HTML script element
// would act on. A byte that is not UTF-8 is read as Latin-1, so that names stay distinct.
func String(buf []byte, s string) []byte {
	const hex = "0123456789abcdef"
	buf = append(buf, '"')
	for i := 0; i < len(s); {
		r, size := utf8.DecodeRuneInString(s[i:])
		if size == 1 {
			r = rune(s[i])
		}
		switch {
		case r == '"' || r == '\\':
			buf = append(buf, '\\', byte(r))
		case r < ' ' || r == '<' || r >= 0x7f && r < 0xa0:
			buf = append(buf, '\\', 'u', '0', '0', hex[r>>4], hex[r&15])
		default:
			buf = utf8.AppendRune(buf, r)
		}
		i += size
	}
	return append(buf, '"')
}

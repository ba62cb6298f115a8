// Package decimal parses decimal numbers in place, rounding exactly as strconv does, and writes them.
package decimal

import (
	"encoding/binary"
	"math"
	"math/bits"
	"strconv"
)

const (
	maxDigits   = 19 // that fit in 64 bits
	exactDigits = 15 // that fit in the 53 bits of a float64
	windowSize  = 32
)

var powersOfTen = [maxDigits + 1]uint64{
	1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19,
}

// Whole parses text, and reports whether all of it is one finite number.
func Whole(text []byte) (value float64, ok bool) {
	value, end := Parse(text, 0)
	return value, end > 0 && end == len(text)
}

// Parse reads the number at text[start:]: a sign, digits with or without a point, and an
// exponent. It returns where the number ends, which is start if there is no finite number.
func Parse(text []byte, start int) (value float64, end int) {
	// The usual number has up to 8 digits before the point and 16 after it. They are read
	// eight at a time, without a branch for each.
	if len(text)-start < windowSize {
		return parseAny(text, start)
	}
	window := (*[windowSize]byte)(text[start : start+windowSize])
	var negative, decimals uint
	if window[0] == '-' {
		negative = 1
	}
	mantissa, digits := leadingDigits(binary.LittleEndian.Uint64(window[negative:]))
	at := (negative + digits) % 16 // the remainders here only spare bounds checks
	if window[at] == '.' {
		var fraction uint64
		fraction, decimals = leadingDigits(binary.LittleEndian.Uint64(window[at+1:]))
		mantissa = mantissa*powersOfTen[decimals%16] + fraction
		if decimals == 8 {
			fraction, more := leadingDigits(binary.LittleEndian.Uint64(window[at+9:]))
			mantissa = mantissa*powersOfTen[more%16] + fraction
			decimals += more
		}
		at += 1 + decimals
		digits += decimals
	}
	if next := window[at%32]; digits == 0 || digits > maxDigits || next-'0' <= 9 || next|0x20 == 'e' {
		return parseAny(text, start)
	}
	if digits <= exactDigits {
		value = float64(int64(mantissa)) / float64(int64(powersOfTen[decimals%16]))
	} else {
		value = divide(mantissa, powersOfTen[decimals])
	}
	return math.Float64frombits(math.Float64bits(value) | uint64(negative)<<63), start + int(at)
}

// leadingDigits reads the digits that eight bytes of text start with.
func leadingDigits(word uint64) (value uint64, count uint) {
	const ones = 0x0101010101010101
	word ^= '0' * ones
	count = uint(bits.TrailingZeros64((word+0x76*ones|word)&(0x80*ones))) / 8
	word <<= 64 - 8*count
	word = (word * (10<<8 + 1) >> 8) & 0x00ff00ff00ff00ff
	word = (word * (100<<16 + 1) >> 16) & 0x0000ffff0000ffff
	return word * (10000<<32 + 1) >> 32, count
}

// parseAny is Parse, a byte at a time.
func parseAny(text []byte, start int) (value float64, end int) {
	at, sign := start, 1.0
	if at < len(text) && text[at] == '-' {
		sign = -1
		at++
	} else if at < len(text) && text[at] == '+' {
		at++
	}
	var mantissa uint64
	digits, point := 0, -1
	for ; at < len(text); at++ {
		if digit := text[at] - '0'; digit <= 9 {
			mantissa = mantissa*10 + uint64(digit)
			digits++
		} else if text[at] == '.' && point < 0 {
			point = digits
		} else {
			break
		}
	}
	switch {
	case digits == 0:
		return 0, start
	case digits > maxDigits || at < len(text) && text[at]|0x20 == 'e':
		return parseRare(text, start, at)
	case point < 0:
		return sign * float64(mantissa), at
	}
	return sign * divide(mantissa, powersOfTen[digits-point]), at
}

// divide rounds a/b once. The integer quotient has at least 62 bits, and its last bit records
// a remainder, so converting it to 53 bits rounds as the exact quotient would.
func divide(a, b uint64) float64 {
	shiftA, shiftB := bits.LeadingZeros64(a)&63, bits.LeadingZeros64(b)&63
	a <<= shiftA
	quotient, remainder := bits.Div64(a>>2, a<<62, b<<shiftB)
	if remainder != 0 {
		quotient |= 1
	}
	const exponentBias = 1023
	return float64(int64(quotient)) * math.Float64frombits(uint64(exponentBias-62+shiftB-shiftA)<<52)
}

// parseRare hands a long number, or one whose exponent starts at text[at], to strconv.
func parseRare(text []byte, start, at int) (value float64, end int) {
	if next := at + 1; next < len(text) && text[at]|0x20 == 'e' {
		if text[next] == '-' || text[next] == '+' {
			next++
		}
		for ; next < len(text) && text[next]-'0' <= 9; next++ {
			at = next + 1
		}
	}
	value, err := strconv.ParseFloat(string(text[start:at]), 64)
	if err != nil {
		return 0, start
	}
	return value, at
}

// Append writes the shortest digits that read back as value.
func Append(text []byte, value float64) []byte {
	if size := math.Abs(value); size != 0 && (size < 1e-6 || size >= 1e18) {
		return strconv.AppendFloat(text, value, 'e', -1, 64)
	}
	return strconv.AppendFloat(text, value, 'f', -1, 64)
}

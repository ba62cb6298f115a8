// Package gds reads and writes GDSII. It turns a series of records into a chip and back, and
// codes records in the binary stream format; package gdstext codes them as text.
package gds

import (
	"encoding/binary"
	"math"
	"strconv"
)

// Record is a type and its data, coded as in the binary format.
type Record struct {
	Type Type
	Data []byte
	Line int32 // in a text file; otherwise 0
}

// Type is the number of a record type.
type Type uint8

// The record types that carry geometry or structure.
const (
	Header    Type = 0x00
	BgnLib    Type = 0x01
	LibName   Type = 0x02
	Units     Type = 0x03
	EndLib    Type = 0x04
	BgnStr    Type = 0x05
	StrName   Type = 0x06
	EndStr    Type = 0x07
	Boundary  Type = 0x08
	Path      Type = 0x09
	SRef      Type = 0x0a
	ARef      Type = 0x0b
	Text      Type = 0x0c
	Layer     Type = 0x0d
	Datatype  Type = 0x0e
	Width     Type = 0x0f
	XY        Type = 0x10
	EndEl     Type = 0x11
	SName     Type = 0x12
	ColRow    Type = 0x13
	TextNode  Type = 0x14
	Node      Type = 0x15
	TextType  Type = 0x16
	String    Type = 0x19
	STrans    Type = 0x1a
	Mag       Type = 0x1b
	Angle     Type = 0x1c
	PathType  Type = 0x21
	PropAttr  Type = 0x2b
	PropValue Type = 0x2c
	Box       Type = 0x2d
	BoxType   Type = 0x2e
	BgnExtn   Type = 0x30
	EndExtn   Type = 0x31
)

// Coding is how a record's data is coded. The values are those of the format.
type Coding uint8

// The codings.
const (
	None  Coding = 0
	Bits  Coding = 1
	Int16 Coding = 2
	Int32 Coding = 3
	Real  Coding = 5
	ASCII Coding = 6
)

// types gives each type's name, Coding and Size.
var types = [...]struct {
	name   string
	coding Coding
	size   int
}{
	{"HEADER", Int16, 0}, {"BGNLIB", Int16, 0}, {"LIBNAME", ASCII, 0}, {"UNITS", Real, 16},
	{"ENDLIB", None, 0}, {"BGNSTR", Int16, 0}, {"STRNAME", ASCII, 0}, {"ENDSTR", None, 0},
	{"BOUNDARY", None, 0}, {"PATH", None, 0}, {"SREF", None, 0}, {"AREF", None, 0},
	{"TEXT", None, 0}, {"LAYER", Int16, 2}, {"DATATYPE", Int16, 2}, {"WIDTH", Int32, 4},
	{"XY", Int32, 0}, {"ENDEL", None, 0}, {"SNAME", ASCII, 0}, {"COLROW", Int16, 4},
	{"TEXTNODE", None, 0}, {"NODE", None, 0}, {"TEXTTYPE", Int16, 2}, {"PRESENTATION", Bits, 0},
	{"SPACING", Int16, 0}, {"STRING", ASCII, 0}, {"STRANS", Bits, 2}, {"MAG", Real, 8},
	{"ANGLE", Real, 8}, {"UINTEGER", Int32, 0}, {"USTRING", ASCII, 0}, {"REFLIBS", ASCII, 0},
	{"FONTS", ASCII, 0}, {"PATHTYPE", Int16, 2}, {"GENERATIONS", Int16, 0}, {"ATTRTABLE", ASCII, 0},
	{"STYPTABLE", ASCII, 0}, {"STRTYPE", Int16, 0}, {"ELFLAGS", Bits, 0}, {"ELKEY", Int32, 0},
	{"LINKTYPE", Int16, 0}, {"LINKKEYS", Int32, 0}, {"NODETYPE", Int16, 0}, {"PROPATTR", Int16, 0},
	{"PROPVALUE", ASCII, 0}, {"BOX", None, 0}, {"BOXTYPE", Int16, 2}, {"PLEX", Int32, 0},
	{"BGNEXTN", Int32, 4}, {"ENDEXTN", Int32, 4}, {"TAPENUM", Int16, 0}, {"TAPECODE", Int16, 0},
	{"STRCLASS", Bits, 0}, {"RESERVED", Int32, 0}, {"FORMAT", Int16, 0}, {"MASK", ASCII, 0},
	{"ENDMASKS", None, 0}, {"LIBDIRSIZE", Int16, 0}, {"SRFNAME", ASCII, 0}, {"LIBSECUR", Int16, 0},
}

// Types is the number of record types; they count from 0.
const Types = Type(len(types))

// String gives the name that the format has for the type.
func (t Type) String() string {
	if t >= Types {
		return "type " + strconv.Itoa(int(t))
	}
	return types[t].name
}

// Coding returns how the data of a known type is coded.
func (t Type) Coding() Coding { return types[t].coding }

// Size returns the bytes of data in a known type, or 0 if that varies or has no bearing on geometry.
func (t Type) Size() int { return types[t].size }

// NumbersLayer reports whether the type holds a layer's number or datatype, which may take four bytes.
func (t Type) NumbersLayer() bool {
	return t == Layer || t == Datatype || t == TextType || t == BoxType
}

// codes reports whether a record that states this coding can be read as its type asks.
// Writers mix up the codings of equal size, and leave the coding out.
func (t Type) codes(stated Coding, size int) bool {
	switch {
	case t >= Types, t != XY && t.Size() == 0:
		return true
	case t.NumbersLayer() && size == 4:
		return stated == Int32
	}
	return stated == t.Coding() || stated == None || stated <= Int16 && t.Coding() <= Int16
}

// DecodeReal reads eight bytes: a sign, a power of 16 in excess-64, and a 56-bit fraction.
func DecodeReal(data []byte) float64 {
	bits := binary.BigEndian.Uint64(data)
	value := math.Ldexp(float64(bits&(1<<56-1)), 4*(int(bits>>56&0x7f)-64)-56)
	if bits>>63 == 1 {
		return -value
	}
	return value
}

// AppendReal appends a value exactly, and reports false if it is outside the format's range.
func AppendReal(data []byte, value float64) ([]byte, bool) {
	if value == 0 {
		return binary.BigEndian.AppendUint64(data, 0), true
	}
	fraction, exponent := math.Frexp(math.Abs(value))
	power := (exponent + 3) >> 2
	if !(fraction < 1) || power < -64 || power > 63 {
		return data, false
	}
	bits := uint64(power+64)<<56 | uint64(math.Ldexp(fraction, 56+exponent-4*power))
	return binary.BigEndian.AppendUint64(data, bits|math.Float64bits(value)&(1<<63)), true
}

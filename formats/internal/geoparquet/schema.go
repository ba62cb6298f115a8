package geoparquet

import (
	"encoding/binary"
	"fmt"
	"math"
	"math/big"
	"slices"
	"time"

	"github.com/parquet-go/parquet-go/deprecated"
	"github.com/parquet-go/parquet-go/format"

	"github.com/rectcheck/rectcheck/formats/internal/maptable"
)

// field is a node of the schema. Only leaves hold data: each value comes with a definition level,
// which counts the fields above it that are present, and a repetition level, which says which
// list it continues.
type field struct {
	*format.SchemaElement
	children []*field
	leaves   []*field
	position int // of a leaf, among all leaves

	definition, repetition uint8 // the levels at which this field is present, and repeats
}

func (f *field) repeated() bool { return f.RepetitionType.V == format.Repeated }

func (f *field) child(name string) *field {
	if at := slices.IndexFunc(f.children, func(c *field) bool { return c.Name == name }); at >= 0 {
		return f.children[at]
	}
	return nil
}

func (r *reader) readSchema() (err error) {
	elements := []format.SchemaElement(r.footer.Schema)
	if r.root, err = r.readField(&elements, &field{}, 0); err == nil && (len(elements) > 0 || r.root.children == nil) {
		return damaged("its schema is no tree of columns")
	}
	return err
}

func (r *reader) readField(elements *[]format.SchemaElement, parent *field, depth int) (*field, error) {
	const deepest = 100
	if len(*elements) == 0 || depth > deepest {
		return nil, damaged("its schema is cut off, or nested over %d deep", deepest)
	}
	f := &field{SchemaElement: &(*elements)[0], definition: parent.definition, repetition: parent.repetition}
	*elements = (*elements)[1:]
	if depth > 0 && f.RepetitionType.V != format.Required {
		f.definition++
	}
	if depth > 0 && f.repeated() {
		f.repetition++
	}
	if f.NumChildren.V <= 0 {
		f.leaves, f.position = []*field{f}, r.leaves
		r.leaves++
		f.modernise()
	}
	names := map[string]bool{}
	for range f.NumChildren.V {
		child, err := r.readField(elements, f, depth+1)
		if err != nil {
			return nil, err
		}
		if names[child.Name] {
			return nil, damaged("two columns are named %.80q", child.Name)
		}
		f.children, f.leaves, names[child.Name] = append(f.children, child), append(f.leaves, child.leaves...), true
	}
	return f, nil
}

// modernise gives a leaf the logical type that older writers state in another way.
func (f *field) modernise() {
	if f.LogicalType.Value != nil || !f.ConvertedType.Valid {
		return
	}
	milli, micro := format.TimeUnit{Value: &format.MilliSeconds{}}, format.TimeUnit{Value: &format.MicroSeconds{}}
	f.LogicalType.Value = map[deprecated.ConvertedType]format.LogicalTypeValue{
		deprecated.UTF8: &format.StringType{}, deprecated.Enum: &format.StringType{}, deprecated.Json: &format.JsonType{},
		deprecated.Decimal: &format.DecimalType{Scale: f.Scale.V}, deprecated.Date: &format.DateType{},
		deprecated.TimeMillis: &format.TimeType{Unit: milli}, deprecated.TimeMicros: &format.TimeType{Unit: micro},
		deprecated.TimestampMillis: &format.TimestampType{IsAdjustedToUTC: true, Unit: milli},
		deprecated.TimestampMicros: &format.TimestampType{IsAdjustedToUTC: true, Unit: micro},
		deprecated.Uint32:          &format.IntType{}, deprecated.Uint64: &format.IntType{},
	}[f.ConvertedType.V]
}

// width is the size of a leaf's values in bytes, and 0 if that varies.
func (f *field) width() int {
	switch f.Type.V {
	case format.Boolean:
		return 1
	case format.Int32, format.Float:
		return 4
	case format.Int64, format.Double:
		return 8
	case format.Int96:
		return 12
	case format.FixedLenByteArray:
		return max(1, int(f.TypeLength.V))
	default:
		return 0
	}
}

const secondsInADay, instantForm = 86400, "2006-01-02T15:04:05.999999999"

// valueOf turns a leaf's bytes into what maptable.AppendValue takes.
func (f *field) valueOf(data []byte) any {
	switch f.Type.V {
	case format.Boolean:
		return data[0] != 0
	case format.Int32:
		bits := binary.LittleEndian.Uint32(data)
		return f.integer(int64(int32(bits)), uint64(bits))
	case format.Int64:
		bits := binary.LittleEndian.Uint64(data)
		return f.integer(int64(bits), bits)
	case format.Float:
		return math.Float32frombits(binary.LittleEndian.Uint32(data))
	case format.Double:
		return math.Float64frombits(binary.LittleEndian.Uint64(data))
	case format.Int96: // nanoseconds, and a Julian day
		const julian1970 = 2440588
		day := int64(binary.LittleEndian.Uint32(data[8:])) - julian1970
		return time.Unix(day*secondsInADay, int64(binary.LittleEndian.Uint64(data))).UTC().Format(instantForm)
	default:
		return f.bytes(data)
	}
}

func (f *field) integer(signed int64, unsigned uint64) any {
	instant := func(unit format.TimeUnit) time.Time {
		step := int64(time.Nanosecond)
		if unit.Value != nil {
			step = int64(unit.Value.Duration())
		}
		return time.Unix(signed/(1e9/step), signed%(1e9/step)*step).UTC()
	}
	switch kind := f.LogicalType.Value.(type) {
	case *format.IntType:
		if !kind.IsSigned {
			return unsigned
		}
	case *format.DecimalType:
		return scaled(big.NewInt(signed), kind.Scale)
	case *format.DateType:
		return time.Unix(signed*secondsInADay, 0).UTC().Format(time.DateOnly)
	case *format.TimeType:
		return instant(kind.Unit).Format("15:04:05.999999999")
	case *format.TimestampType:
		if kind.IsAdjustedToUTC {
			return instant(kind.Unit).Format(time.RFC3339Nano)
		}
		return instant(kind.Unit).Format(instantForm)
	}
	return signed
}

func (f *field) bytes(data []byte) any {
	const longestDecimal = 64
	switch kind := f.LogicalType.Value.(type) {
	case *format.StringType, *format.EnumType:
		return string(data)
	case *format.JsonType:
		return maptable.JSON(data)
	case *format.UUIDType:
		if len(data) == 16 {
			return fmt.Sprintf("%x-%x-%x-%x-%x", data[:4], data[4:6], data[6:8], data[8:10], data[10:])
		}
	case *format.DecimalType:
		if len(data) > 0 && len(data) <= longestDecimal {
			number := new(big.Int).SetBytes(data)
			if data[0] >= 0x80 { // two's complement
				number.Sub(number, new(big.Int).Lsh(big.NewInt(1), uint(8*len(data))))
			}
			return scaled(number, kind.Scale)
		}
	}
	return data
}

// scaled keeps all the digits of a decimal.
func scaled(number *big.Int, decimals int32) any {
	const mostDecimals = 200
	if decimals < 0 || decimals > mostDecimals {
		return maptable.JSON(fmt.Sprintf("%de%d", number, -int64(decimals)))
	}
	divisor := new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(decimals)), nil)
	return maptable.JSON(new(big.Rat).SetFrac(number, divisor).FloatString(int(decimals)))
}

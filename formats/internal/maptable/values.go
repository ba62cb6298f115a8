package maptable

import (
	"encoding/hex"
	"math"
	"strconv"
	"strings"

	"github.com/go-json-experiment/json/jsontext"

	"github.com/rectcheck/rectcheck/internal/base/decimal"
)

// JSON is a value that its file stores as JSON text, or a number in digits.
type JSON []byte

// SetValue is Set for a value that AppendValue takes.
func (r *Rows) SetValue(column int, value any) {
	var kind Kind
	r.spelled, kind = AppendValue(r.spelled[:0], value)
	r.Set(column, r.spelled, kind)
}

// AppendValue spells a value of a binary format. Bytes become hexadecimal. Nil, and numbers that
// are not finite, become nothing.
func AppendValue(text []byte, value any) ([]byte, Kind) {
	switch v := value.(type) {
	case bool:
		return strconv.AppendBool(text, v), Literal
	case int64:
		return strconv.AppendInt(text, v, 10), Literal
	case uint64:
		return strconv.AppendUint(text, v, 10), Literal
	case float32: // as it was meant: 0.1, not 0.10000000149011612
		wide, _ := strconv.ParseFloat(strconv.FormatFloat(float64(v), 'g', -1, 32), 64)
		return AppendValue(text, wide)
	case float64:
		if math.Abs(v) <= math.MaxFloat64 {
			text = decimal.Append(text, v)
		}
		return text, Literal
	case string:
		return append(text, strings.ToValidUTF8(v, "\ufffd")...), Text
	case []byte:
		return hex.AppendEncode(text, v), Text
	case JSON:
		if compact := jsontext.Value(v).Clone(); compact.Compact() == nil && compact.Kind() != '"' {
			return append(text, compact...), Literal
		}
		return AppendValue(text, string(v))
	}
	return text, Text
}

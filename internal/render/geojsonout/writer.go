// Package geojsonout streams features to a GeoJSON file, one on each line.
package geojsonout

import (
	"bufio"
	"io"
	"math"

	"github.com/go-json-experiment/json/jsontext"

	"github.com/rectcheck/rectcheck/internal/base/decimal"
	"github.com/rectcheck/rectcheck/internal/maps/crs"
	"github.com/rectcheck/rectcheck/layout"
)

// Property is one attribute of a feature.
type Property struct {
	name, value string
	literal     bool
}

// Text is a property that is written as a string.
func Text(name, value string) Property { return Property{name: name, value: value} }

// Number is a property that is written as a number, or as null if it is not finite.
func Number(name string, value float64) Property {
	if math.IsInf(value, 0) || math.IsNaN(value) {
		return Property{name, "null", true}
	}
	return Property{name, string(decimal.Append(nil, value)), true}
}

// Cell is a row's value in a column, of the type that it had in its file; null if it is empty.
func Cell(column *layout.Column, row int) Property {
	if column.Values == nil || column.Values[row] == "" {
		return Property{column.Name, "null", true}
	}
	value := column.Values[row]
	return Property{column.Name, value, column.Literal && jsontext.Value(value).IsValid()}
}

// Writer writes one FeatureCollection.
type Writer struct {
	out       *bufio.Writer
	text      []byte // not yet given to out
	separator string
}

// NewWriter starts a collection that GDAL opens as a layer of that name in that system.
// The name may be empty.
func NewWriter(out io.Writer, name string, system layout.CRS) *Writer {
	text := []byte(`{"type":"FeatureCollection",`)
	if name != "" {
		text = append(appendString(append(text, `"name":`...), name), ',')
	}
	if systemName := crs.GeoJSONName(system); systemName != "" {
		text = append(text, `"crs":{"type":"name","properties":{"name":`...)
		text = append(appendString(text, systemName), `}},`...)
	}
	return &Writer{out: bufio.NewWriterSize(out, 64<<10), text: append(text, `"features":[`...), separator: "\n"}
}

// Write adds a feature, whose geometry may be empty. Rings keep their winding.
func (w *Writer) Write(geometry layout.Feature, properties ...Property) error {
	text := append(append(w.text, w.separator...), `{"type":"Feature","properties":{`...)
	for i, property := range properties {
		text = append(appendString(appendComma(text, i), property.name), ':')
		if property.literal {
			text = append(text, property.value...)
		} else {
			text = appendString(text, property.value)
		}
	}
	text = append(appendGeometry(append(text, `},"geometry":`...), geometry), '}')
	w.text, w.separator = text[:0], ",\n"
	_, err := w.out.Write(text)
	return err
}

// Close ends the collection and flushes it. It does not close the underlying writer.
func (w *Writer) Close() error {
	if _, err := w.out.Write(append(w.text, "\n]}\n"...)); err != nil {
		return err
	}
	return w.out.Flush()
}

// appendString quotes value, with U+FFFD for bytes that are not UTF-8.
func appendString(text []byte, value string) []byte {
	text, _ = jsontext.AppendQuote(text, value) // the error only reports that replacement
	return text
}

func appendComma(text []byte, position int) []byte {
	if position > 0 {
		return append(text, ',')
	}
	return text
}

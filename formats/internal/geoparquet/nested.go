package geoparquet

import (
	"github.com/go-json-experiment/json/jsontext"
	"github.com/parquet-go/parquet-go/deprecated"
	"github.com/parquet-go/parquet-go/format"

	"github.com/rectcheck/rectcheck/formats/internal/maptable"
)

// chunk is what is left to read of one leaf in one row group.
type chunk struct {
	definitions, repetitions []uint8  // for each entry
	values                   [][]byte // for each entry that is present
	overrun                  bool     // more was asked for than it has
}

// next takes an entry. The value is nil if it is not present.
func (c *chunk) next(leaf *field) (value []byte) {
	if len(c.definitions) == 0 {
		c.overrun = true
		return nil
	}
	if c.definitions[0] == leaf.definition {
		value, c.values = c.values[0], c.values[1:]
	}
	c.definitions, c.repetitions = c.definitions[1:], c.repetitions[1:]
	return value
}

// continues returns the repetition level of the next entry, which is 0 if that starts a row.
func (c *chunk) continues() uint8 {
	if len(c.repetitions) == 0 {
		return 0
	}
	return c.repetitions[0]
}

// chunks has a chunk for each leaf.
type chunks []chunk

// value takes a row's value of a column. One that is nested becomes JSON.
func (c chunks) value(f *field) any {
	if f.children == nil && !f.repeated() {
		if data := c[f.position].next(f); data != nil {
			return f.valueOf(data)
		}
		return nil
	}
	if !f.repeated() && c.skipAbsent(f) {
		return nil
	}
	return maptable.JSON(c.appendField(nil, f))
}

// skipAbsent passes over a field that is null, or a list that is empty, and reports whether it did.
func (c chunks) skipAbsent(f *field) bool {
	if first := &c[f.leaves[0].position]; len(first.definitions) > 0 && first.definitions[0] >= f.definition {
		return false
	}
	for _, leaf := range f.leaves {
		c[leaf.position].next(leaf)
	}
	return true
}

func (c chunks) appendField(text []byte, f *field) []byte {
	if f.repeated() {
		return c.appendEach(text, f, "[]", func(text []byte) []byte { return c.appendPresent(text, f) })
	}
	if c.skipAbsent(f) {
		return append(text, "null"...)
	}
	return c.appendPresent(text, f)
}

// appendEach writes the items of a repeated field between two brackets.
func (c chunks) appendEach(text []byte, f *field, brackets string, item func([]byte) []byte) []byte {
	text = append(text, brackets[0])
	for more := !c.skipAbsent(f); more; {
		text = item(text)
		if more = c[f.leaves[0].position].continues() == f.repetition; more {
			text = append(text, ',')
		}
	}
	return append(text, brackets[1])
}

func (c chunks) appendPresent(text []byte, f *field) []byte {
	if f.children == nil {
		return c.appendLeaf(text, f)
	}
	_, isList := f.LogicalType.Value.(*format.ListType)
	_, isMap := f.LogicalType.Value.(*format.MapType)
	if f.ConvertedType.Valid {
		isList, isMap = f.ConvertedType.V == deprecated.List, f.ConvertedType.V == deprecated.Map
	}
	switch inner := f.children[0]; {
	case len(f.children) > 1 || !inner.repeated():
	case isList && len(inner.children) == 1 && inner.Name != "array":
		return c.appendEach(text, inner, "[]", func(text []byte) []byte { return c.appendField(text, inner.children[0]) })
	case isMap && len(inner.children) == 2:
		return c.appendEach(text, inner, "{}", func(text []byte) []byte {
			key := c.appendField(nil, inner.children[0])
			if key[0] != '"' {
				key = appendQuoted(nil, key)
			}
			return c.appendField(append(append(text, key...), ':'), inner.children[1])
		})
	case isList || isMap:
		return c.appendField(text, inner)
	}
	separator := byte('{')
	for _, child := range f.children {
		text = c.appendField(append(appendQuoted(append(text, separator), []byte(child.Name)), ':'), child)
		separator = ','
	}
	return append(text, '}')
}

func (c chunks) appendLeaf(text []byte, f *field) []byte {
	data := c[f.position].next(f)
	if data == nil {
		return append(text, "null"...)
	}
	switch spelled, kind := maptable.AppendValue(nil, f.valueOf(data)); {
	case kind == maptable.Text:
		return appendQuoted(text, spelled)
	case len(spelled) == 0:
		return append(text, "null"...)
	default:
		return append(text, spelled...)
	}
}

func appendQuoted(text, value []byte) []byte {
	text, _ = jsontext.AppendQuote(text, value) // what is not UTF-8 is replaced
	return text
}

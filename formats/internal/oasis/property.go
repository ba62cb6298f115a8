package oasis

import (
	"fmt"

	"github.com/rectcheck/rectcheck/internal/base/input"
)

// reference is the number of a PROPNAME or PROPSTRING record, which may come later.
type reference uint64

// property is a record as it stands. Its name and values may be references.
type property struct {
	element  int32
	name     any
	values   []any
	standard bool
}

// property reads a record. Its name and values are kept only if properties are wanted.
func (r *reader) property() {
	const hasName, byNumber, sameValues, standard, countFollows = 0x04, 0x02, 0x08, 0x01, 15
	info, last := r.byte(), &r.lastProperty
	if info&hasName != 0 {
		last.name = r.propertyText(info&byNumber != 0)
	}
	if last.standard = info&standard != 0; !last.standard || r.b.Open() != nil {
		r.properties++
	}
	if info&sameValues == 0 {
		count := int(info >> 4)
		if count == countFollows {
			count = r.count()
		}
		for last.values = nil; count > 0 && r.err == nil; count-- {
			if value := r.propertyValue(); r.b.Properties != nil && r.charge(nameSize) {
				last.values = append(last.values, value)
			}
		}
	}
	r.keepProperty()
}

func (r *reader) propertyValue() any {
	switch kind := r.unsigned(); {
	case 10 <= kind && kind <= 15:
		return r.propertyText(kind >= 13)
	case kind != 8 && kind != 9:
		return r.realOfType(kind)
	case r.b.Properties == nil:
		r.skipInteger()
		return nil
	case kind == 8:
		return float64(r.unsigned())
	default:
		code := r.unsigned()
		return float64(int64(code>>1) * (1 - 2*int64(code&1)))
	}
}

func (r *reader) propertyText(byNumber bool) any {
	switch wanted := r.b.Properties != nil; {
	case wanted && byNumber:
		return reference(r.unsigned())
	case wanted:
		return r.text()
	case byNumber:
		r.skipInteger()
	default:
		r.string()
	}
	return nil
}

func (r *reader) definePropertyText(kind uint64) {
	if kind <= recordNumberedPropName {
		r.define(&r.names.propNames, kind == recordNumberedPropName)
	} else {
		r.define(&r.names.propStrings, kind == recordNumberedPropString)
	}
}

// keepProperty gives the last property to the last element.
func (r *reader) keepProperty() {
	if r.b.Properties != nil && r.b.Open() != nil && r.charge(nameSize*int64(1+len(r.lastProperty.values))) {
		r.lastProperty.element = r.b.Line
		r.kept = append(r.kept, r.lastProperty)
	}
}

// resolveProperties hands over those that were kept, now that all names are known.
func (r *reader) resolveProperties() (err error) {
	resolved := func(t *table, value any) any {
		number, is := value.(reference)
		if !is {
			return value
		}
		text, known := t.strings[uint64(number)]
		if !known {
			err = input.Malformed("no %s record gives number %d", t.record, number)
		}
		return text
	}
	for _, p := range r.kept {
		name, named := resolved(&r.names.propNames, p.name).(string)
		if !named {
			return input.Malformed("a property has no name")
		}
		values := make([]any, len(p.values))
		for i, value := range p.values {
			values[i] = resolved(&r.names.propStrings, value)
		}
		if p.standard && name == "S_GDS_PROPERTY" && len(values) == 2 {
			name, values = fmt.Sprint(values[0]), values[1:]
		}
		made := input.Property{Name: name}
		if len(values) == 1 {
			made.Value = values[0]
		} else if len(values) > 1 {
			made.Value = fmt.Sprintf("%#v", values)[len("[]interface {}"):]
		}
		r.b.Properties[p.element] = append(r.b.Properties[p.element], made)
	}
	return err
}

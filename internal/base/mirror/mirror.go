// Package mirror copies between two types that have the same fields.
//
// The public packages declare their types themselves, so that their documentation shows every
// field and the internal ones stay free to change. This package carries values across.
package mirror

import (
	"reflect"
	"sync"
)

// To returns from as a T. Fields are matched by name, and one that from lacks stays zero, as does
// a function of another type. What has the same type on both sides is shared, not copied.
func To[T any](from any) (to T) {
	fill(reflect.ValueOf(&to).Elem(), reflect.ValueOf(from))
	return to
}

func fill(to, from reflect.Value) {
	switch kind := to.Kind(); {
	case from.Type().AssignableTo(to.Type()):
		to.Set(from)
	case from.IsZero(), kind == reflect.Func:
	case kind == reflect.Pointer:
		to.Set(reflect.New(to.Type().Elem()))
		fill(to.Elem(), from.Elem())
	case kind == reflect.Slice:
		to.Set(reflect.MakeSlice(to.Type(), from.Len(), from.Len()))
		for i := range from.Len() {
			fill(to.Index(i), from.Index(i))
		}
	case from.CanConvert(to.Type()):
		to.Set(from.Convert(to.Type()))
	default:
		for _, pair := range fieldPairs(to.Type(), from.Type()) {
			fill(to.Field(pair[0]), from.Field(pair[1]))
		}
	}
}

var knownPairs sync.Map // from [2]reflect.Type to the result of fieldPairs

// fieldPairs gives the positions of the exported fields that two structs both have.
func fieldPairs(to, from reflect.Type) (pairs [][2]int) {
	key := [2]reflect.Type{to, from}
	if known, ok := knownPairs.Load(key); ok {
		return known.([][2]int)
	}
	for field := range to.Fields() {
		if other, ok := from.FieldByName(field.Name); ok && field.IsExported() {
			pairs = append(pairs, [2]int{field.Index[0], other.Index[0]})
		}
	}
	knownPairs.Store(key, pairs)
	return pairs
}

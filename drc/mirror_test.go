package drc

import (
	"reflect"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/rectcheck/rectcheck/internal/base/mirror"
	"github.com/rectcheck/rectcheck/internal/request"
	"github.com/rectcheck/rectcheck/internal/result"
)

// fieldNames lists the exported fields of a type at any depth, but for those that only the engines see.
func fieldNames(of reflect.Type) (names []string) {
	for of.Kind() == reflect.Pointer || of.Kind() == reflect.Slice {
		of = of.Elem()
	}
	if of.Kind() != reflect.Struct || of.Name() == "File" || of.Name() == "Baseline" {
		return nil
	}
	for field := range of.Fields() {
		if field.IsExported() && !slices.Contains([]string{"Part", "List", "Store", "Drawing"}, field.Name) {
			names = append(append(names, of.Name()+"."+field.Name), fieldNames(field.Type)...)
		}
	}
	slices.Sort(names)
	return names
}

func TestPublicTypesHaveTheFieldsOfTheInternalOnes(t *testing.T) {
	for _, pair := range [][2]any{
		{CheckOptions{}, request.CheckOptions{}}, {OverlapOptions{}, request.OverlapOptions{}},
		{DiffOptions{}, request.DiffOptions{}}, {QueryOptions{}, request.QueryOptions{}},
		{InfoOptions{}, request.InfoOptions{}}, {Result{}, result.Result{}}, {Finding{}, result.Finding{}},
		{Summary{}, result.Summary{}}, {QueryResult{}, result.QueryResult{}}, {Hit{}, result.Hit{}},
	} {
		public, internal := fieldNames(reflect.TypeOf(pair[0])), fieldNames(reflect.TypeOf(pair[1]))
		if !slices.Equal(public, internal) {
			t.Errorf("%T has\n%v, but %T has\n%v", pair[0], public, pair[1], internal)
		}
	}
}

func TestAFindingKeepsEveryField(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		found := rapid.Make[result.Finding]().Draw(t, "finding")
		if back := mirror.To[result.Finding](findingOf(&found)); !reflect.DeepEqual(back, found) {
			t.Fatalf("got %+v", back)
		}
	})
}

package drc

import (
	"errors"
	"testing"

	"github.com/rectcheck/rectcheck/layout"
)

func TestMapDiff(t *testing.T) {
	a, b, c := "a,1,"+wktBox(0, 0, 2, 2), "b,9007199254740993,"+wktBox(2, 0, 4, 2), "c,3,MULTILINESTRING((0 0,1 1),(5 5,6 6))"
	before := wktMap(t, layout.CRS{}, a, b, c)
	for name, test := range map[string]struct {
		rows          []string
		idField, want string
		area          float64
	}{
		"respelt":          {[]string{"c,3.0,MULTILINESTRING((5 5,6 6),(0 0,1 1))", b, "a,1e0,POLYGON((2 2,2 0,1 0,-0 0,0 2,2 2))"}, "", "", 0},
		"added":            {[]string{a, b, c, a}, "", "added 3", 4},
		"removed":          {[]string{c, a}, "name", "removed b", 4},
		"attribute":        {[]string{a, "b,9007199254740992," + wktBox(2, 0, 4, 2), c}, "", "changed 1 1 [value]", 0},
		"reshaped":         {[]string{b, c, "a,1," + wktBox(0, 0, 2, 3)}, "", "changed 0 2 [geometry]", 2},
		"line":             {[]string{a, b, "c,3,LINESTRING(0 0,1 1)"}, "name", "changed c c [geometry]", 0},
		"both, by id":      {[]string{"a,2," + wktBox(0, 0, 2, 3), b, c}, "name", "changed a a [geometry value]", 2},
		"both, without id": {[]string{"a,2," + wktBox(0, 0, 2, 3), b, c}, "", "removed 0; added 0", 4},
		"new id":           {[]string{"d,1," + wktBox(0, 0, 2, 2), b, c}, "name", "removed a; added d", 4},
	} {
		r, err := Diff(t.Context(), before, wktMap(t, layout.CRS{}, test.rows...), DiffOptions{IDField: test.idField})
		if got, all := mapFindings(t, r, err); got != test.want || len(all) > 0 && all[0].Area != test.area {
			t.Errorf("%s: found %q, want %q: %+v", name, got, test.want, all)
		}
	}
}

func TestMapDiffPairsTablesByName(t *testing.T) {
	file := func(names ...string) *layout.File {
		f := &layout.File{Map: &layout.Map{}}
		for _, name := range names {
			table := wktMap(t, layout.CRS{}, name+",1,"+wktBox(0, 0, 1, 1)).Map.Tables[0]
			table.Name, f.Map.Tables = name, append(f.Map.Tables, table)
		}
		return f
	}
	before, after := file("roads", "zones"), file("lakes", "roads")
	r, err := Diff(t.Context(), before, after, DiffOptions{IDField: "name"})
	if got, _ := mapFindings(t, r, err); got != "removed zones; added lakes" {
		t.Errorf("found %q", got)
	}
	r, err = Diff(t.Context(), before, after, DiffOptions{Layers: []string{"roads"}})
	if got, _ := mapFindings(t, r, err); got != "" || len(r.Rules) != 1 {
		t.Errorf("found %q in %v", got, r.Rules)
	}
	if _, err := Diff(t.Context(), before, after, DiffOptions{Layers: []string{"rivers"}}); !errors.Is(err, ErrLayer) {
		t.Errorf("an unknown layer: %v", err)
	}
}

func TestMapDiffIgnoresTheKeyOfAGeoPackage(t *testing.T) {
	before, after := wktMap(t, layout.CRS{}, "a,1,POINT(0 0)"), wktMap(t, layout.CRS{}, "a,1,POINT(0 0)")
	table := before.Map.Tables[0]
	table.Columns = append(table.Columns, layout.Column{Name: "fid", Values: []string{"1"}})
	for format, want := range map[string]string{"geopackage": "", "csv": "changed 0 0 [fid]"} {
		before.Format = format
		r, err := Diff(t.Context(), before, after, DiffOptions{})
		if got, _ := mapFindings(t, r, err); got != want {
			t.Errorf("%s: found %q", format, got)
		}
	}
}

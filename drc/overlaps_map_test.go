package drc

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/rectcheck/rectcheck/formats"
	"github.com/rectcheck/rectcheck/layout"
)

func openMap(t *testing.T, path string) *layout.File {
	t.Helper()
	file, err := formats.Open(t.Context(), path, formats.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return file
}

// wktMap reads rows of "name,value,WKT".
func wktMap(t *testing.T, system layout.CRS, rows ...string) *layout.File {
	t.Helper()
	text := "name,value,wkt\n"
	for _, row := range rows {
		cells := strings.SplitN(row, ",", 3)
		text += fmt.Sprintf("%s,%s,%q\n", cells[0], cells[1], cells[2])
	}
	file, err := formats.Read(t.Context(), strings.NewReader(text), "map.csv", formats.Options{})
	if err != nil {
		t.Fatal(err)
	}
	file.Map.Tables[0].CRS = system
	return file
}

func wktBox(x1, y1, x2, y2 float64) string {
	return fmt.Sprintf("POLYGON((%v %v,%v %v,%v %v,%v %v,%v %v))", x1, y1, x2, y1, x2, y2, x1, y2, x1, y1)
}

// mapFindings spells each finding as its kind and its features' ids.
func mapFindings(t *testing.T, r *Result, err error) (spelt string, all []Finding) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
	defer r.Close()
	var words []string
	for f, err := range r.Findings {
		if err != nil {
			t.Fatal(err)
		}
		word := f.Kind
		for _, s := range []*Shape{f.A, f.B} {
			if s != nil && s.ID != "" {
				word += " " + s.ID
			} else if s != nil {
				word += fmt.Sprint(" ", s.Index)
			}
		}
		if len(f.Changed) > 0 {
			word += fmt.Sprint(" ", f.Changed)
		}
		words, all = append(words, word), append(all, f)
	}
	return strings.Join(words, "; "), all
}

func TestMapOverlapOptions(t *testing.T) {
	file := openMap(t, "../testdata/parcels.geojson")
	const strip, sliver, rest = "partial P-103 P-104; ", "partial P-112 P-113; ", "duplicate P-123 P-129; contains P-127 P-130"
	for _, c := range []struct {
		options OverlapOptions
		want    string
	}{
		{OverlapOptions{}, strip + sliver + rest},
		{OverlapOptions{Tolerance: "5cm"}, strip + rest},
		{OverlapOptions{Tolerance: "0.05"}, strip + rest},
		{OverlapOptions{Tolerance: "3 cm"}, strip + sliver + rest},
		{OverlapOptions{MinArea: "2m²"}, strip + rest},
		{OverlapOptions{MinArea: "0.05ha"}, "duplicate P-123 P-129"},
		{OverlapOptions{Gaps: true, Tolerance: "5cm"}, strip + rest + "; gap"},
		{OverlapOptions{Where: []string{"year_built=1970.."}}, "duplicate P-123 P-129"},
	} {
		c.options.IDField = "PARCEL_ID"
		r, err := findOverlaps(t.Context(), file, nil, &c.options)
		got, all := mapFindings(t, r, err)
		c.options.CountOnly = true
		counted, err := findOverlaps(t.Context(), file, nil, &c.options)
		if got != c.want || err != nil || counted.Count != int64(len(all)) {
			t.Errorf("%+v:\n got %s\nwant %s\ncounted: %+v, %v", c.options, got, c.want, counted, err)
		}
	}
}

func TestMapOverlapKindsAndWarnings(t *testing.T) {
	degrees, unit := layout.CRS{Degrees: true}, "a,1,"+wktBox(0, 0, 1, 1)
	frame := "a,1,POLYGON((0 0,9 0,9 9,0 9,0 0),(2 2,7 2,7 7,2 7,2 2))"
	for name, c := range map[string]struct {
		rows          []string
		options       OverlapOptions
		want, warning string
	}{
		"neighbours":        {[]string{unit, "b,1," + wktBox(1, -1, 2, 0.5)}, OverlapOptions{}, "", ""},
		"touching":          {[]string{unit, "b,1," + wktBox(1, 1, 2, 2)}, OverlapOptions{Touching: true}, "touching 0 1", ""},
		"excused and touch": {[]string{unit, "b,1," + wktBox(0.9, 0, 2, 2)}, OverlapOptions{Touching: true, Tolerance: "0.2deg"}, "touching 0 1", ""},
		"in a hole":         {[]string{frame, "b,1," + wktBox(3, 3, 4, 4)}, OverlapOptions{}, "", ""},
		"boxes":             {[]string{frame, "b,1,POINT(3 3)", "c,1,LINESTRING(3 3,4 4)"}, OverlapOptions{Boxes: true}, "contains 0 2", "feature 1: left out"},
		"courtyard":         {[]string{frame}, OverlapOptions{Gaps: true}, "", ""},
		"half-filled hole":  {[]string{frame, "b,1," + wktBox(2, 2, 7, 6)}, OverlapOptions{Gaps: true}, "gap", ""},
		"invalid":           {[]string{unit, "b,1,POLYGON((0 0,1 1,1 0,0 1,0 0))"}, OverlapOptions{IDField: "name"}, "contains a b", "feature 1 (b) is an invalid polygon (a ring crosses itself)"},
		"some points":       {[]string{"a,1,POINT(0 0)", "b,1,POINT(0 0)", unit}, OverlapOptions{Gaps: true}, "", "features 0, 1: left out"},
		"across 180°":       {[]string{unit, "b,1," + wktBox(179, 0, -179, 1)}, OverlapOptions{}, "within 0 1", "feature 1: an edge spans over 180°"},
		"whole world":       {[]string{unit, "b,1," + wktBox(-180, -60, 180, 90)}, OverlapOptions{}, "within 0 1", ""},
	} {
		r, err := findOverlaps(t.Context(), wktMap(t, degrees, c.rows...), nil, &c.options)
		got, _ := mapFindings(t, r, err)
		if warnings := strings.Join(r.Warnings, "\n"); got != c.want || !strings.Contains(warnings, c.warning) || c.warning == "" && warnings != "" {
			t.Errorf("%s: found %q with the warnings %q", name, got, warnings)
		}
	}
}

func TestMapOverlapIsNeverLargerThanTheSmallerShape(t *testing.T) {
	file := wktMap(t, layout.CRS{}, "a,1,"+wktBox(66690, 185270, 66710, 185290),
		"b,1,POLYGON((66697 185280,66698 185281,66699 185282.0000000002,66697 185280))")
	r, err := findOverlaps(t.Context(), file, nil, &OverlapOptions{})
	got, all := mapFindings(t, r, err)
	if got != "contains 0 1" || all[0].Share != 1 || math.Abs(all[0].Area-1e-10) > 1e-11 || len(all[0].Outline[0][0]) != 4 {
		t.Errorf("found %+v", all)
	}
}

func TestMapOverlapsBetweenTables(t *testing.T) {
	feet := layout.CRS{Code: "EPSG:2263", Planar: true, Metres: 0.3048}
	two := wktMap(t, feet, "a,1,"+wktBox(0, 0, 10, 10), "b,1,"+wktBox(5, 5, 20, 20))
	other := wktMap(t, feet, "c,1,"+wktBox(-5, 0, 1, 10))
	other.Map.Tables[0].Name = "zones"
	both := &layout.File{Map: &layout.Map{Tables: slices.Concat(two.Map.Tables, other.Map.Tables)}}
	for _, c := range []struct {
		file, other *layout.File
		options     OverlapOptions
		want        string
	}{
		{two, other, OverlapOptions{}, "partial a c"},
		{two, other, OverlapOptions{Tolerance: "30cm"}, "partial a c"},
		{two, other, OverlapOptions{Tolerance: "31cm"}, ""},
		{other, other, OverlapOptions{}, "duplicate c c"},
		{both, nil, OverlapOptions{}, "partial a b"},
		{both, nil, OverlapOptions{Against: "zones"}, "partial a c"},
		{both, nil, OverlapOptions{Layers: []string{"map"}, Against: "map"}, "partial a b"},
		{both, both, OverlapOptions{Layers: []string{"Zones"}}, "duplicate c c"},
	} {
		c.options.IDField = "name"
		r, err := findOverlaps(t.Context(), c.file, c.other, &c.options)
		if got, _ := mapFindings(t, r, err); got != c.want {
			t.Errorf("%+v: found %q, want %q", c.options, got, c.want)
		}
	}
	if _, err := findOverlaps(t.Context(), two, openMap(t, "../testdata/parcels.geojson"), &OverlapOptions{}); !errors.Is(err, ErrMismatch) {
		t.Errorf("feet against degrees: %v", err)
	}
}

func TestMapOverlapsRefuseBadOptions(t *testing.T) {
	file := wktMap(t, layout.CRS{}, "a,1,"+wktBox(0, 0, 1, 1))
	for want, o := range map[string]OverlapOptions{
		"does not state its unit": {Tolerance: "5cm"},
		"not known to be in deg":  {MinArea: "1deg2"},
		`the unit "m"`:            {MinArea: "5m"},
		`the unit "ha"`:           {Tolerance: "5ha"},
		`not "-1"`:                {Tolerance: "-1"},
		`not "NaN"`:               {MinArea: "NaN"},
		`not "1e999"`:             {MinArea: "1e999"},
		`not "0,5"`:               {Tolerance: "0,5"},
		"name, value":             {IDField: "id"},
		`no layer "roads"`:        {Against: "roads"},
	} {
		if _, err := findOverlaps(t.Context(), file, nil, &o); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%+v: %v, want %q", o, err, want)
		}
	}
}

func TestMapOverlapsAgreeWithGEOS(t *testing.T) {
	const shared = "../../shared"
	paths, _ := filepath.Glob(shared + "/gis/*")
	if len(paths) == 0 {
		t.Skip("../shared is absent")
	}
	for _, path := range paths {
		if !slices.Contains([]string{".shp", ".gpkg", ".geojson"}, filepath.Ext(path)) {
			continue
		}
		var geos struct {
			Noise   float64
			Invalid []int
			Pairs   [][3]float64
		}
		text, err := os.ReadFile(shared + "/expected/" + strings.TrimSuffix(filepath.Base(path), filepath.Ext(path)) + ".pairs.json")
		if err = errors.Join(err, json.Unmarshal(text, &geos)); err != nil {
			t.Fatal(err)
		}
		areas := map[[2]int][2]float64{}
		for _, p := range geos.Pairs {
			areas[[2]int{int(p[0]), int(p[1])}] = [2]float64{1: p[2]}
		}
		r, err := findOverlaps(t.Context(), openMap(t, path), nil, &OverlapOptions{})
		_, all := mapFindings(t, r, err)
		for _, f := range all {
			pair := [2]int{f.A.Index, f.B.Index}
			areas[pair] = [2]float64{f.Area, areas[pair][1]}
		}
		for pair, area := range areas {
			repaired := slices.Contains(geos.Invalid, pair[0]) || slices.Contains(geos.Invalid, pair[1])
			if !repaired && math.Abs(area[0]-area[1]) > max(geos.Noise, 1e-6*area[1]) {
				t.Errorf("%s: features %v share %v; GEOS finds %v", path, pair, area[0], area[1])
			}
		}
		warnings := strings.Join(r.Warnings, "\n")
		unnamed := slices.DeleteFunc(slices.Clone(geos.Invalid), func(row int) bool {
			return strings.Contains(warnings, fmt.Sprintf("feature %d is an invalid", row))
		})
		if len(unnamed) > 0 || strings.Count(warnings, "invalid polygon") != len(geos.Invalid) {
			t.Errorf("%s: GEOS repairs %v, but the warnings are\n%s", path, geos.Invalid, warnings)
		}
	}
}

func TestMapWithoutGeometryColumnsIsNotClean(t *testing.T) {
	file, err := formats.Read(t.Context(), strings.NewReader("name,built\na,1950\nb,1960\n"), "map.csv", formats.Options{})
	if err != nil {
		t.Fatal(err)
	}
	if _, err := Overlaps(t.Context(), file, OverlapOptions{}); !errors.Is(err, ErrLayer) || !strings.Contains(err.Error(), "name, built") {
		t.Errorf("got %v", err)
	}
}

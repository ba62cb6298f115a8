package where

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/rectcheck/rectcheck/layout"
	"github.com/rectcheck/rectcheck/pointindex"
)

var kinds = []pointindex.Kind{pointindex.Fastest, pointindex.KDTree, pointindex.RangeTree, pointindex.Pyramid, pointindex.PKD, pointindex.PKDPlus}

func sample() *layout.Table {
	return &layout.Table{
		Boxes: []float64{0.1, 0, 0.3, 3, 0, 0, 1, 1, 5, 5, 5, 5, -105.2001, 40, -105.2, 40.0002},
		Columns: []layout.Column{
			{Name: "height", Numeric: true, Values: []string{"20", "", "-5", "1e2"}},
			{Name: "name", Values: []string{"A", "Fred", "", `a..b; c="d"`}},
			{Name: "id", Numeric: true, Values: []string{"9007199254740992", "9007199254740993", "1", "1e999"}},
			{Name: "floors", Values: []string{"3", "n/a", "20", "100"}},
			{Name: "blank", Numeric: true, Values: []string{"", "", "", ""}},
			{Name: "Kind", Values: []string{`12"`, "", "", ""}},
			{Name: "KIND", Values: []string{"", "x", "", ""}},
			{Name: "unread"},
		},
	}
}

func selectRows(t *testing.T, table *layout.Table, text string, kind pointindex.Kind) (rows []int, warnings []string, err error) {
	conditions, err := ParseList(text)
	if err != nil || conditions == nil {
		return nil, nil, err
	}
	keep, warnings, err := Keep(t.Context(), []*layout.Table{table}, conditions, kind)
	for row := 0; err == nil && row < table.Len(); row++ {
		if keep[0][row] {
			rows = append(rows, row)
		}
	}
	return rows, warnings, err
}

func TestConditions(t *testing.T) {
	for text, want := range map[string][]int{
		"height=20":                            {0},
		"height=20..100":                       {0, 3},
		"height=..20":                          {0, 2},
		"height=..":                            {0, 2, 3},
		" HEIGHT = -5 .. -5.0 ":                {2},
		"height=0..; height=..50;":             {0},
		"height=..0; height=50..":              nil,
		"height=20, -5":                        {0, 2},
		"height!=20":                           {1, 2, 3},
		"height != 0..; name=..":               {1},
		"name=A,Fred,Z":                        {0, 1},
		"name!=A,Fred":                         {2, 3},
		"id=9007199254740993, 1":               {1, 2},
		"name=A..F":                            {0},
		"name=A..G":                            {0, 1},
		"name=..B":                             {0},
		"name=B..; name=..Z; name=..a":         {1},
		`name="a..b; c=""d"""; height=100`:     {3},
		`"name"="A".."A"`:                      {0},
		`Kind=12"; name=A`:                     {0},
		"id=9007199254740993":                  {1},
		"id=..9007199254740992":                {0, 2},
		"id=9007199254740993..":                {1, 3},
		"floors=20":                            {2},
		"blank=a..z":                           nil,
		"width=0.2":                            {0},
		"shape.width=0.0001; area=0.00000002":  {3},
		"shape.height=3; area=0.6; xmin=0.1..": {0},
		"area=0":                               {2},
	} {
		for _, kind := range kinds {
			if got, warnings, err := selectRows(t, sample(), text, kind); err != nil || warnings != nil || !slices.Equal(got, want) {
				t.Errorf("%s by %q: got %v, %v, %v; want %v", text, kind, got, warnings, err, want)
			}
		}
	}
}

func TestErrors(t *testing.T) {
	for text, want := range map[string]string{
		"size=1":                                `no column "size"; the columns are "height", "name", "id"`,
		"height=9..1":                           `reversed: 9 is above 1; the columns are "height"`,
		"id=9007199254740993..9007199254740992": "reversed",
		"name=F..A":                             "reversed",
		"floors=20..100":                        `reversed: "floors" holds text ("n/a" at index 1)`,
		"height=tall":                           `holds numbers, and "tall" is not one; the columns are`,
		"height=NaN":                            "is not one",
		"height=0x10":                           "is not one",
		"height=1,5":                            "is not one",
		"height>20":                             "NAME=LOW..HIGH",
		"height>=20":                            "NAME=LOW..HIGH",
		"name==A":                               "NAME=LOW..HIGH",
		"=1":                                    "NAME=LOW..HIGH",
		"name=":                                 "no value",
		"height=1..2..3":                        "twice",
		`name="A`:                               "double quote",
		`name="A"B`:                             "double quote",
		"kind=x":                                `"Kind" or "KIND"`,
		"unread=1":                              "left out",
	} {
		if _, _, err := selectRows(t, sample(), text, pointindex.Fastest); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", text, err, want)
		}
	}
}

func TestNumbersAgainstTextGetAWarning(t *testing.T) {
	_, warnings, err := selectRows(t, sample(), "floors=10..", pointindex.Fastest)
	if err != nil || len(warnings) != 1 || !strings.Contains(warnings[0], `"n/a"`) {
		t.Errorf("got %v, %v", warnings, err)
	}
}

func TestAConditionLeavesTablesWithoutItsColumnWhole(t *testing.T) {
	for text, want := range map[string]string{
		"name=..":     "[[true] [true true false true]] 1 <nil>",
		"height=20":   "[[true] [true false false false]] 1 <nil>", // not the other's measure of that name
		"width=..0.5": "[[false] [true false true true]] 0 <nil>",
	} {
		conditions, _ := ParseList(text)
		tables := []*layout.Table{{Boxes: []float64{0, 0, 1, 1}}, sample()}
		keep, warnings, err := Keep(t.Context(), tables, conditions, pointindex.KDTree)
		if got := fmt.Sprint(keep, len(warnings), err); got != want {
			t.Errorf("%s: got %s, want %s", text, got, want)
		}
	}
}

func TestACellWithCommasIsOneValue(t *testing.T) {
	table := &layout.Table{Features: make([]layout.Feature, 3), Columns: []layout.Column{
		{Name: "city", Values: []string{"Washington, D.C.", "Washington", "Rome"}},
	}}
	for text, want := range map[string]string{
		"city=Washington, D.C.": "[0] 1", `city="Washington","D.C."`: "[1] 0", `city=Rome, "Washington, D.C."`: "[0 2] 0",
	} {
		rows, warnings, _ := selectRows(t, table, text, pointindex.Fastest)
		if got := fmt.Sprint(rows, len(warnings)); got != want {
			t.Errorf("%s: got %s, want %s", text, got, want)
		}
	}
}

// Each query names other columns, so that the index they share has axes that a query leaves open.
func TestManyQueriesEqualBruteForce(t *testing.T) {
	const rows, queries = 400, 1200
	random := rand.New(rand.NewPCG(1, 1))
	table := &layout.Table{Features: make([]layout.Feature, rows)}
	for _, name := range []string{"a", "b", "c"} {
		column := layout.Column{Name: name, Numeric: name != "c", Values: make([]string, rows)}
		for row := range column.Values {
			if random.IntN(5) > 0 {
				column.Values[row] = strconv.Itoa(10 + random.IntN(90))
			}
		}
		table.Columns = append(table.Columns, column)
	}
	source := OfTable(table)
	var filters []*Filter
	var want [][]int32
	for range queries {
		var texts []string
		matches := make([]int32, rows)
		for row := range matches {
			matches[row] = int32(row)
		}
		for range random.IntN(4) {
			column, x, y := table.Columns[random.IntN(3)], 10+random.IntN(90), 10+random.IntN(90)
			low, high := strconv.Itoa(min(x, y))[:2*random.IntN(2)], strconv.Itoa(max(x, y))[:2*random.IntN(2)]
			if random.IntN(4) == 0 {
				values, sign := []string{strconv.Itoa(x), strconv.Itoa(y)}, []string{"=", "!=", "!="}[random.IntN(3)]
				texts = append(texts, column.Name+sign+strings.Join(values, ","))
				matches = slices.DeleteFunc(matches, func(row int32) bool {
					return slices.Contains(values, column.Values[row]) != (sign == "=")
				})
				continue
			}
			texts = append(texts, column.Name+"="+low+".."+high)
			matches = slices.DeleteFunc(matches, func(row int32) bool {
				value := column.Values[row] // of two digits, so that text and numbers sort alike
				return value == "" || value < low || high != "" && value > high
			})
		}
		conditions, _ := ParseAll(texts)
		bound, err := Bind([]*Source{source}, conditions, func(string) {})
		if err != nil {
			t.Fatal(err)
		}
		filters, want = append(filters, bound[0]), append(want, matches)
	}
	for _, kind := range kinds {
		for _, n := range []int{5, queries} {
			selector, err := source.Prepare(t.Context(), filters[:n], kind, 1)
			if err != nil {
				t.Fatal(err)
			}
			if indexed := selector.index != nil; indexed != (kind != pointindex.Fastest || n == queries) {
				t.Errorf("%d queries by %q: indexed is %v", n, kind, indexed)
			}
			for i, f := range filters[:n] {
				got, _ := selector.Append(nil, f)
				if count, err := selector.Count(f); err != nil || count != len(want[i]) || !slices.Equal(got, want[i]) {
					t.Fatalf("query %d by %q: lists %d and counts %d (%v), want %d", i, kind, len(got), count, err, len(want[i]))
				}
			}
		}
	}
}

// FuzzConditions holds that any text is refused, or selects the same rows in every way.
func FuzzConditions(f *testing.F) {
	for _, seed := range []string{"height=20..;name=A..G", `"name"="a..b; c=""d"""`, "id=9007199254740993..1e999", "shape.area=..1"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		table := sample()
		scanned, _, err := selectRows(t, table, text, pointindex.Fastest)
		conditions, _ := ParseList(text)
		if err != nil || conditions == nil {
			return
		}
		if indexed, _, err := selectRows(t, table, text, pointindex.PKD); err != nil || !slices.Equal(indexed, scanned) {
			t.Errorf("the index finds %v (%v) and the scan %v", indexed, err, scanned)
		}
		filters, _ := Bind([]*Source{OfTable(table)}, conditions, func(string) {})
		for row := range table.Len() {
			if filters[0].Match(row) != slices.Contains(scanned, row) {
				t.Errorf("row %d: Match and the scan differ", row)
			}
		}
	})
}

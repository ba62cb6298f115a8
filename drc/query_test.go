package drc_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/rectcheck/rectcheck/drc"
	"github.com/rectcheck/rectcheck/formats"
	"github.com/rectcheck/rectcheck/layout"
)

func queryInput(t *testing.T, text string) *layout.File {
	t.Helper()
	file, err := formats.Read(t.Context(), strings.NewReader(text), "in", formats.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return file
}

// hitsOf lists a query's hits, and holds every index, worker count and way of counting to them.
func hitsOf(t *testing.T, file *layout.File, o drc.QueryOptions, describe func(drc.Hit) string) (first []string) {
	t.Helper()
	for i, index := range []string{"", "trie2k", "mdinterval", "kdtree", "rangetree", "pyramid", "pkd", "pkdplus"} {
		o.Index, o.Jobs, o.CountOnly, o.CountEach = index, 1+i%3, false, false
		s := drc.NewSearcher(file)
		listed := mustQuery(t, s, o)
		var hits []string
		counts := make([]int64, listed.Queries)
		for hit, err := range listed.Hits {
			if err != nil {
				t.Fatal(err)
			}
			hits = append(hits, describe(hit))
			counts[hit.Query]++
		}
		if i == 0 {
			first = hits
		}
		o.CountOnly = true
		sum := mustQuery(t, s, o).Count
		o.CountEach = true
		if !slices.Equal(hits, first) || sum != int64(len(hits)) || listed.Count != sum || !slices.Equal(mustQuery(t, s, o).Counts, counts) {
			t.Fatalf("index %q lists %d hits and counts %d and %d; the default lists %d", index, len(hits), listed.Count, sum, len(first))
		}
	}
	return first
}

func mustQuery(t *testing.T, s *drc.Searcher, o drc.QueryOptions) *drc.QueryResult {
	t.Helper()
	result, err := s.Query(t.Context(), o)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func queryAndIndex(hit drc.Hit) string { return fmt.Sprint(hit.Query, ":", hit.Index) }

const queriedFeatures = `WKT,name,height
"POLYGON((0 0,10 0,10 10,0 10,0 0),(2 2,8 2,8 8,2 8,2 2))",yard,5
"POLYGON((20 0,30 0,20 10,20 0))",wedge,25
POINT(5 5),well,
"LINESTRING(20 10,30 20)",road,0
,nowhere,30
"MULTIPOINT(40 0,50 10)",posts,1
"POLYGON((60 0,70 10,65 5,60 0))",collapsed,1
`

func TestQueryDecidesOnTrueShapes(t *testing.T) {
	file := queryInput(t, queriedFeatures)
	for _, c := range []struct {
		window                []float64
		open, touching, boxes string
	}{
		{[]float64{2, 2, 8, 8}, "well", "yard well", "yard well"},
		{[]float64{5, 5, 3, 3}, "", "well", "yard"},
		{[]float64{1, 1, 1, 1}, "yard", "yard", "yard"},
		{[]float64{25, 5, 30, 10}, "", "wedge", "wedge"},
		{[]float64{25, math.Nextafter(5, 0), 30, 10}, "wedge", "wedge", "wedge"},
		{[]float64{25, 10, 30, 15}, "", "road", "road"},
		{[]float64{24, 11, 30, 15}, "road", "road", "road"},
		{[]float64{41, 1, 49, 9}, "", "", "posts"},
		{[]float64{61, 1, 63, 3}, "collapsed", "collapsed", "collapsed"},
		{[]float64{math.Inf(-1), 9, 25, math.Inf(1)}, "yard wedge road", "yard wedge road", "yard wedge road"},
		{[]float64{math.Inf(-1), math.Inf(-1), math.Inf(1), math.Inf(1)}, "yard wedge well road posts collapsed", "", ""},
	} {
		for i, want := range []string{c.open, c.touching, c.boxes} {
			if math.IsInf(c.window[2], 1) {
				want = c.open
			}
			o := drc.QueryOptions{Window: c.window, Touching: i == 1, Boxes: i == 2, IDField: "Name", Where: []string{"name=.."}}
			if got := strings.Join(hitsOf(t, file, o, func(h drc.Hit) string { return h.ID }), " "); got != want {
				t.Errorf("window %v, touching %v, boxes %v: got %q, want %q", o.Window, o.Touching, o.Boxes, got, want)
			}
		}
	}
}

func TestQueryFileMixesWindowsAndConditions(t *testing.T) {
	queries := queryInput(t, "xmin,ymin,xmax,ymax,where\n0,0,30,30,height=1..\n,,,,height=20..; name=..o\n4,4,6,6,\n,,,,area=64\n")
	got := hitsOf(t, queryInput(t, queriedFeatures), drc.QueryOptions{Queries: queries, Where: []string{"name=..x"}}, queryAndIndex)
	if want := []string{"0:1", "1:4", "2:2"}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestQueryOnBoxesOfMoreAxesEqualsBruteForce(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	boxes := func(n, axes int) (flat []float64) {
		for range n {
			box := make([]float64, 2*axes)
			for axis := range axes {
				box[axis] = float64(random.IntN(12) - 6)
				box[axes+axis] = box[axis] + float64(random.IntN(5))
			}
			flat = append(flat, box...)
		}
		return flat
	}
	stored := boxes(300, 4)
	file, _ := formats.FromBoxes(stored, "z", "t")
	for _, n := range []int{2, 40} {
		windows := boxes(n, 3)
		queries, _ := formats.FromBoxes(windows, "t")
		for _, touching := range []bool{false, true} {
			var want []string
			for pair := range n * 300 {
				w, b, meets := windows[pair/300*6:], stored[pair%300*8:], true
				for axis, place := range []int{0, 1, 3} {
					gap := max(w[axis]-b[4+place], b[place]-w[3+axis])
					meets = meets && (gap < 0 || touching && gap == 0)
				}
				if meets {
					want = append(want, fmt.Sprint(pair/300, ":", pair%300))
				}
			}
			if got := hitsOf(t, file, drc.QueryOptions{Queries: queries, Touching: touching}, queryAndIndex); !slices.Equal(got, want) {
				t.Errorf("%d windows, touching %v: got %d hits, want %d", n, touching, len(got), len(want))
			}
		}
	}
	dies := queryInput(t, "xmin,ymin,xmax,ymax,zmin,zmax\n0,0,1,1,0,1\n0,0,1,1,1,2\n")
	if got := hitsOf(t, dies, drc.QueryOptions{Window: []float64{0, 0, 1, 1, 1, 5}}, queryAndIndex); !slices.Equal(got, []string{"0:1"}) {
		t.Errorf("a window with z finds %v", got)
	}
}

func TestQueryErrors(t *testing.T) {
	features, chip, plain := queryInput(t, queriedFeatures), queryInput(t, "rect m1 0 0 1 1\n"), queryInput(t, "a,b\n1,2\n")
	square := []float64{0, 0, 1, 1}
	for _, c := range []struct {
		file *layout.File
		o    drc.QueryOptions
		want string
	}{
		{features, drc.QueryOptions{Window: square[:3]}, "X1,Y1,X2,Y2"},
		{features, drc.QueryOptions{Window: []float64{0, 0, 1, math.NaN()}}, "X1,Y1,X2,Y2"},
		{features, drc.QueryOptions{Window: []float64{0, 0, 0, 1, 1, 1}}, "has 3 axes"},
		{features, drc.QueryOptions{Window: square, Queries: plain}, "not both"},
		{features, drc.QueryOptions{Queries: plain}, "has no queries"},
		{features, drc.QueryOptions{Queries: queryInput(t, "xmin,ymin,xmax,ymax,height\n0,0,1,1,5..9\n")}, "height=5..9"},
		{features, drc.QueryOptions{Queries: chip}, "one table"},
		{features, drc.QueryOptions{Queries: features}, "in:2: a window must be a rectangle"},
		{features, drc.QueryOptions{Queries: queryInput(t, "where\nheight=1\nsize=1\n")}, `in:3: condition "size=1": there is no column`},
		{features, drc.QueryOptions{IDField: "nom"}, "attributes: height, name"},
		{features, drc.QueryOptions{Options: drc.Options{Index: "rtree"}}, "pkdplus"},
		{features, drc.QueryOptions{Options: drc.Options{Shard: drc.Shard{Count: 2}}}, "no shard"},
		{plain, drc.QueryOptions{Window: square}, "no geometry"},
		{chip, drc.QueryOptions{Queries: queryInput(t, "xmin,ymin,xmax,ymax,zmin,zmax\n0,0,1,1,0,1\n")}, `axis "z"`},
		{chip, drc.QueryOptions{Where: []string{"name=a"}}, `"width", "height", "area", "text"`},
		{chip, drc.QueryOptions{Layers: []string{"m2"}}, "its layers are m1"},
	} {
		_, err := drc.Query(t.Context(), c.file, c.o)
		if !errors.Is(err, drc.ErrOption) && !errors.Is(err, drc.ErrLayer) || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %s", err, c.want)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := drc.Query(ctx, features, drc.QueryOptions{}); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled query gives %v", err)
	}
}

func TestSearcherServesManyGoroutines(t *testing.T) {
	s := drc.NewSearcher(queryInput(t, queriedFeatures))
	var callers sync.WaitGroup
	for range 4 {
		callers.Go(func() {
			for range 100 {
				for _, o := range []drc.QueryOptions{{Window: []float64{7, 1, 21, 6}}, {Where: []string{"height=20.."}}} {
					if r, err := s.Query(t.Context(), o); err != nil || r.Count != 2 {
						t.Errorf("got %+v, %v", r, err)
					}
				}
			}
		})
	}
	callers.Wait()
}

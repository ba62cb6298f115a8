package drc_test

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/rectcheck/rectcheck/drc"
	"github.com/rectcheck/rectcheck/layout"
)

// sampled is a flat shape as points on a grid four times as fine. That decides exactly how
// shapes with edges at multiples of 45° meet a window on the grid.
type sampled struct {
	name           string
	inside, closed [][2]int
	area           float64 // negative for a label
}

func sample(name string, area float64, depth func(x, y int) int) sampled {
	s := sampled{name: name, area: area}
	for i := range 17 * 17 {
		if p := [2]int{i % 17, i / 17}; depth(p[0], p[1]) >= 0 {
			if s.closed = append(s.closed, p); depth(p[0], p[1]) > 0 || area < 0 {
				s.inside = append(s.inside, p)
			}
		}
	}
	return s
}

func (s sampled) placed(name string, p layout.Placement, dx, dy int64) sampled {
	move := func(points [][2]int) (moved [][2]int) {
		for _, at := range points {
			x, y := at[0], at[1]
			if p.Mirror {
				y = -y
			}
			for range p.Quarters {
				x, y = -y, x
			}
			moved = append(moved, [2]int{x + 4*(int(p.Origin.X)+int(dx)), y + 4*(int(p.Origin.Y)+int(dy))})
		}
		return moved
	}
	return sampled{name + s.name, move(s.inside), move(s.closed), s.area}
}

func (s sampled) meets(w [4]int, touching bool) bool {
	points, margin := s.inside, 1
	if touching {
		points, margin = s.closed, 0
	}
	return slices.ContainsFunc(points, func(p [2]int) bool {
		return min(p[0]-4*w[0], p[1]-4*w[1], 4*w[2]-p[0], 4*w[3]-p[1]) >= margin
	})
}

func (s sampled) width() int {
	byX := func(a, b [2]int) int { return a[0] - b[0] }
	return (slices.MaxFunc(s.closed, byX)[0] - slices.MinFunc(s.closed, byX)[0]) / 4
}

func sampledCell(random *rand.Rand, depth int) (*layout.Cell, []sampled) {
	cell := &layout.Cell{
		Name: fmt.Sprint("c", depth),
		Shapes: []layout.Shapes{{
			Rects: []layout.Box{{MaxX: 3, MaxY: 1}},
			Polygons: []layout.Polygon{
				{Points: []layout.Point{{}, {X: 4}, {Y: 4}}},
				{Points: []layout.Point{{}, {X: 3}, {X: 3, Y: 1}, {X: 1, Y: 1}, {X: 1, Y: 4}, {Y: 4}}},
			},
		}},
		Labels: []layout.Label{{At: layout.Point{X: 4, Y: 4}, Text: "VDD"}},
	}
	flat := []sampled{
		sample(" 0 false", 3, func(x, y int) int { return min(x, y, 12-x, 4-y) }),
		sample(" 1 false", 8, func(x, y int) int { return min(x, y, 16-x-y) }),
		sample(" 2 false", 6, func(x, y int) int { return min(x, y, 12-x, 16-y, max(4-x, 4-y)) }),
		sample(" 0 true", -1, func(x, y int) int { return x + y - 32 }),
	}
	if depth == 0 {
		return cell, flat
	}
	child, below := sampledCell(random, depth-1)
	for i := range 2 {
		p := layout.Placement{
			Cell: child, Origin: layout.Point{X: random.Int32N(20) - 10, Y: random.Int32N(20) - 10},
			Mirror: random.IntN(2) == 0, Quarters: uint8(random.IntN(4)),
			Array: &layout.Array{Columns: 2, Rows: int32(1 + i), ColumnStep: [2]float64{7, 1}, RowStep: [2]float64{-2, 6}},
		}
		cell.Placements = append(cell.Placements, p)
		for member := range 2 * p.Array.Rows {
			dx, dy := p.Array.Offset(member%2, member/2)
			for _, s := range below {
				flat = append(flat, s.placed(fmt.Sprintf("/%s#%d[%d,%d]", child.Name, i, member%2, member/2), p, dx, dy))
			}
		}
	}
	return cell, flat
}

func TestQueryOnChipsEqualsBruteForce(t *testing.T) {
	conditions := map[string]func(sampled) bool{
		"":                     func(sampled) bool { return true },
		"width=0.003":          func(s sampled) bool { return s.width() == 3 },
		"area=..0.000006":      func(s sampled) bool { return s.area == 3 || s.area == 6 },
		"area=8e-6;height=0..": func(s sampled) bool { return s.area == 8 },
		"text=V..W":            func(s sampled) bool { return s.area < 0 },
	}
	for seed := range uint64(8) {
		random, touching := rand.New(rand.NewPCG(seed, 3)), seed%2 == 0
		top, flat := sampledCell(random, 2)
		file := &layout.File{Chip: &layout.Chip{DBU: 0.001, Layers: []layout.Layer{{Number: 1}}, Cells: []*layout.Cell{top}}}
		var want, rows []string
		for _, text := range slices.Sorted(maps.Keys(conditions)) {
			for i := range 8 {
				x, y := random.IntN(40)-25, random.IntN(40)-25
				w := [4]int{x, y, x + 1 + random.IntN(6*i+1), y + 1 + random.IntN(6*i+1)}
				row := fmt.Sprintf("%de-3,%de-3,%de-3,%de-3,%s", w[0], w[1], w[2], w[3], text)
				if i == 0 && text != "" {
					w, row = [4]int{-999, -999, 999, 999}, ",,,,"+text
				}
				for _, s := range flat {
					if conditions[text](s) && s.meets(w, touching) {
						want = append(want, fmt.Sprint(len(rows), " c2", s.name))
					}
				}
				rows = append(rows, row)
			}
		}
		queries := queryInput(t, "xmin,ymin,xmax,ymax,where\n"+strings.Join(rows, "\n"))
		got := hitsOf(t, file, drc.QueryOptions{Queries: queries, Touching: touching}, func(h drc.Hit) string {
			return fmt.Sprintf("%d %s %d %v", h.Query, h.Path, h.Index, h.Label != nil)
		})
		if !slices.Equal(got, want) {
			t.Errorf("seed %d: got %d hits, want %d", seed, len(got), len(want))
		}
	}
}

func TestQueryOffTheGrid(t *testing.T) {
	file := queryInput(t, "cell a\nrect m1 0 0 1 1\nlabel m2 1 0 \"x\"\nend\nref a 10 0 rotate 45\nrect m1 0 0 1 1\n")
	for _, c := range []struct {
		o    drc.QueryOptions
		want string
	}{
		{drc.QueryOptions{Window: []float64{9.3, 0, 9.6, 0.3}}, ""},
		{drc.QueryOptions{Window: []float64{9.3, 0, 9.6, 0.3}, Boxes: true}, "[9.293 0 10.707 1.414]"},
		{drc.QueryOptions{Where: []string{"width=1.414"}}, "[9.293 0 10.707 1.414]"},
		{drc.QueryOptions{Where: []string{"text=x"}}, "[10.707 0.707 10.707 0.707]"},
		{drc.QueryOptions{Layers: []string{"m2"}}, "[10.707 0.707 10.707 0.707]"},
		{drc.QueryOptions{Window: []float64{0.9999, 0, 2, 1}}, "[0 0 1 1]"},
		{drc.QueryOptions{Window: []float64{1.0001, 0, 2, 1}, Touching: true}, ""},
	} {
		if got := strings.Join(hitsOf(t, file, c.o, func(h drc.Hit) string { return fmt.Sprint(h.Box) }), ""); got != c.want {
			t.Errorf("%v %v: got %s, want %s", c.o.Window, c.o.Where, got, c.want)
		}
	}
}

func TestQueryDoesNotFlatten(t *testing.T) {
	s := drc.NewSearcher(queryInput(t, "cell a\nrect m1 0 0 1 2\nend\narray a 0 0 90000 90000 3 0 0 3\n"))
	for want, o := range map[int64]drc.QueryOptions{
		8.1e9: {Where: []string{"height=2"}},
		0:     {Where: []string{"height=1"}},
		4:     {Window: []float64{30000, 30000, 30004, 30004}},
		4.5e7: {Window: []float64{-1, -1, 1e6, 1499}},
		9e8:   {Window: []float64{30000.5, 30000.5, 119999, 119999}},
	} {
		o.MaxFindings = 3
		r := mustQuery(t, s, o)
		var listed int64
		for _, err := range r.Hits {
			if err != nil {
				t.Fatal(err)
			}
			listed++
		}
		if r.Count != want || listed != min(want, 3) || r.Listed != listed {
			t.Errorf("counts %d and lists %d, want %d", r.Count, listed, want)
		}
	}
}

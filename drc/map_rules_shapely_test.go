package drc_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/rectcheck/rectcheck/drc"
	"github.com/rectcheck/rectcheck/formats"
	"github.com/rectcheck/rectcheck/layout"
	"github.com/rectcheck/rectcheck/report"
)

// sketcher draws features on a grid, where ends, borders and whole shapes coincide, or off it.
// Edges on the grid run at multiples of 45°, so that GEOS's crossings are exact too.
type sketcher struct {
	*rand.Rand
	onGrid bool
}

func (s sketcher) point() layout.XY {
	if s.onGrid {
		return layout.XY{X: float64(2 * s.IntN(20)), Y: float64(2 * s.IntN(20))}
	}
	return layout.XY{X: 40 * s.Float64(), Y: 40 * s.Float64()}
}

func (s sketcher) line(vertices int) []layout.XY {
	line := []layout.XY{s.point()}
	for len(line) < vertices {
		x, y := 4*s.Float64()-2, 4*s.Float64()-2
		if s.onGrid {
			x, y = 2*math.Round(x*0.7), 2*math.Round(y*0.7)
		}
		if last := line[len(line)-1]; x != 0 || y != 0 {
			line = append(line, layout.XY{X: last.X + x, Y: last.Y + y})
		}
	}
	return line
}

func (s sketcher) polygon() []layout.Ring {
	centre, size := s.point(), float64(2+2*s.IntN(2))
	var rings []layout.Ring
	corners := []int{4, 7, 150}[s.IntN(3)]
	for _, scale := range []float64{size, size / 4}[:1+s.IntN(2)] {
		var ring layout.Ring
		for _, p := range [][]layout.XY{
			{{X: -1, Y: -1}, {X: 1, Y: -1}, {X: 1, Y: 1}, {X: -1, Y: 1}}, {{X: -1}, {Y: 1}, {X: 1}, {Y: -1}},
		}[corners%2] {
			ring = append(ring, layout.XY{X: centre.X + scale*p.X, Y: centre.Y + scale*p.Y})
		}
		if !s.onGrid {
			ring = nil
			for i := range corners {
				y, x := math.Sincos(2 * math.Pi * float64(i) / float64(corners))
				radius := scale * (0.7 + 0.3*s.Float64())
				ring = append(ring, layout.XY{X: centre.X + radius*x, Y: centre.Y + radius*y})
			}
		}
		rings = append(rings, ring)
	}
	return rings
}

// tangle is often invalid, in any of the ways.
func (s sketcher) tangle() (f layout.Feature) {
	ring := func(size int) (ring layout.Ring) {
		x, y := s.IntN(7-size), s.IntN(7-size)
		for range 3 + s.IntN(5)/3 {
			ring = append(ring, layout.XY{X: float64(x + s.IntN(size+1)), Y: float64(y + s.IntN(size+1))})
		}
		return ring
	}
	square := layout.Ring{{}, {X: 6}, {X: 6, Y: 6}, {Y: 6}}
	f.Polygons = [][][]layout.Ring{
		{{ring(6)}}, {{square, ring(6)}}, {{square, ring(3), ring(3)}}, {{ring(4)}, {ring(4)}},
	}[s.IntN(4)]
	return f
}

func (s sketcher) layers() map[string][]layout.Feature {
	layers := map[string][]layout.Feature{}
	add := func(name string, f layout.Feature) { layers[name] = append(layers[name], f) }
	for i := range 60 {
		add("plots", layout.Feature{Polygons: [][]layout.Ring{s.polygon()}})
		add("zones", layout.Feature{Polygons: [][]layout.Ring{s.polygon()}})
		add("roads", layout.Feature{Lines: [][]layout.XY{s.line(2 + s.IntN(4)), s.line(2)}[:1+i%5/4]})
		add("rivers", layout.Feature{Lines: [][]layout.XY{s.line(2 + i%4 + 120*(i%20/19))}})
		add("wells", layout.Feature{Lines: [][]layout.XY{{s.point()}, {s.point()}}[:1+i%5/4]})
		for range 5 {
			add("tangles", s.tangle())
		}
	}
	for _, name := range []string{"plots", "roads", "wells"} {
		for range 5 {
			repeat := layers[name][s.IntN(60)]
			if repeat.Lines = slices.Clone(repeat.Lines); len(repeat.Lines) > 0 {
				repeat.Lines[0] = slices.Clone(repeat.Lines[0])
				slices.Reverse(repeat.Lines[0])
			}
			add(name, repeat)
		}
	}
	return layers
}

func shapelyDeck() (text string) {
	const ruleList = "valid tangles,gap plots,duplicate plots,duplicate roads,duplicate wells," +
		"covered_by plots zones,covered_by roads zones,covered_by rivers zones,covered_by wells zones," +
		"distance plots,distance roads,distance wells,distance plots rivers,distance wells zones,distance zones plots," +
		"crossing roads,crossing roads rivers,crossing rivers zones,dangle roads,dangle rivers"
	for _, rule := range strings.Split(ruleList, ",") {
		words := strings.Fields(rule)
		text += fmt.Sprintf("[[rule]]\nid = %q\nkind = %q\nlayer = %q\n", rule, words[0], words[1])
		if len(words) > 2 {
			text += fmt.Sprintf("other = %q\n", words[2])
		}
		if words[0] == "distance" {
			text += "min = 2\n"
		}
	}
	return text + "tolerance = 0.9\n" // of the last rule
}

func TestMapRulesAgreeWithShapely(t *testing.T) {
	const python, peer, seeds = "/usr/bin/python3", "../bench/maps/peer/rules.py", 2
	if exec.CommandContext(t.Context(), python, "-c", "import shapely, tomllib").Run() != nil {
		t.Skip("Shapely is not installed")
	}
	must := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	deck, err := drc.ParseDeck("deck", []byte(shapelyDeck()))
	must(err)
	found := map[string]int64{}
	for seed := range uint64(seeds) {
		folder := t.TempDir()
		deckPath, reportPath := filepath.Join(folder, "deck.toml"), filepath.Join(folder, "report.json")
		must(os.WriteFile(deckPath, []byte(shapelyDeck()), 0o600))
		arguments := []string{peer, "find", deckPath}
		var files []*layout.File
		for name, features := range (sketcher{rand.New(rand.NewPCG(seed, 15)), seed%2 == 0}).layers() {
			path := filepath.Join(folder, name+".geojson")
			file := &layout.File{Path: path, Map: &layout.Map{Tables: []*layout.Table{{Name: name, Features: features}}}}
			_, err := formats.WriteFile(t.Context(), path, file, formats.WriteOptions{})
			must(err)
			files, arguments = append(files, file), append(arguments, path)
		}
		r, err := drc.Check(t.Context(), files[0], deck, drc.CheckOptions{Others: files[1:]})
		must(err)
		must(report.WriteFile(t.Context(), reportPath, "json", r, report.Options{}))
		theirs, err := exec.CommandContext(t.Context(), python, arguments...).Output()
		must(err)
		must(os.WriteFile(reportPath+".theirs", theirs, 0o600))
		compare := exec.CommandContext(t.Context(), python, peer, "compare", reportPath, reportPath+".theirs")
		if output, err := compare.CombinedOutput(); err != nil {
			t.Errorf("seed %d: %v\n%s", seed, err, output)
		}
		for _, rule := range r.Rules {
			found[rule.ID] += rule.Count
		}
		must(r.Close())
	}
	for rule, count := range found {
		if count == 0 {
			t.Errorf("%s found nothing, so nothing was compared", rule)
		}
	}
}

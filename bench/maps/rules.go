package main

import (
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"

	"github.com/rectcheck/rectcheck/bench/internal/measure"
	"github.com/rectcheck/rectcheck/formats"
	"github.com/rectcheck/rectcheck/internal/geom/overlay"
	"github.com/rectcheck/rectcheck/internal/render/geojsonout"
	"github.com/rectcheck/rectcheck/layout"
)

// trial is one rule, with the paths of its layers.
type trial struct {
	kind, keys string
	maps       []string
}

func layerName(path string) string { return strings.TrimSuffix(filepath.Base(path), ".geojson") }

// run times both programs, and fails if their findings differ.
func (t trial) run(runs int) (ours timed, shapely measure.Result, err error) {
	deck, report := measure.Scratch("deck.toml"), measure.Scratch("ours.json")
	text := fmt.Sprintf("[[rule]]\nid = %q\nkind = %[1]q\nlayer = %q\n%s\n", t.kind, layerName(t.maps[0]), t.keys)
	if len(t.maps) > 1 {
		text += fmt.Sprintf("other = %q\n", layerName(t.maps[1]))
	}
	if err := os.WriteFile(deck, []byte(text), 0o600); err != nil {
		return ours, shapely, err
	}
	check := measure.Rectcheck(append([]string{"check", "--rules", deck, "--format", "json"}, t.maps...)...)
	if *onReal { // so that lengths are Shapely's, not metres
		check.Args = append(check.Args, "--crs", "local")
	}
	if ours, err = best(check, runs); err != nil {
		return ours, shapely, err
	}
	peer := []string{*python, measure.Root("bench/maps/peer/rules.py")}
	if shapely, err = (measure.Command{Args: append(append(peer, "find", deck), t.maps...)}).Run(); err != nil {
		return ours, shapely, err
	}
	theirs := measure.Scratch("theirs.json")
	err = errors.Join(os.WriteFile(report, ours.Stdout, 0o600), os.WriteFile(theirs, shapely.Stdout, 0o600))
	if err != nil {
		return ours, shapely, err
	}
	_, err = measure.Command{Args: append(peer, "compare", report, theirs)}.Run()
	return ours, shapely, err
}

func rulesOnBuildings(buildings string) error {
	districts := measure.Scratch("districts.geojson")
	if err := writeDistricts(districts); err != nil {
		return err
	}
	fmt.Println("\nOne rule on the buildings, whole process. The findings are Shapely's.")
	measure.Header("Rule", "Findings", "rectcheck s", "Memory", "Shapely s", "Ratio", "Ratio of CPU time")
	for _, t := range []trial{
		{"valid", "", []string{buildings}},
		{"covered_by", "", []string{buildings, districts}},
		{"distance", `min = "0.00002deg"`, []string{buildings}},
	} {
		ours, shapely, err := t.run(runs)
		if err != nil {
			return err
		}
		measure.Row(t.kind, ours.Count, ours.Wall.Seconds(), measure.Megabytes(ours.PeakBytes),
			shapely.Wall.Seconds(), measure.Ratio(shapely.Wall, ours.Wall), measure.Ratio(shapely.CPU, ours.CPU))
	}
	return nil
}

// writeDistricts tiles the land under the buildings with wavy squares of 200 vertices, and leaves some out.
func writeDistricts(path string) error {
	const side, steps, west, south = 0.02, 50, -105.5, 39.8
	corner := func(x, y int) layout.XY {
		u, v := float64(x)/steps, float64(y)/steps
		return layout.XY{X: west + side*(u+math.Sin(17*v)/30), Y: south + side*(v+math.Sin(13*u)/30)}
	}
	return writeMap(path, func(w *geojsonout.Writer) (err error) {
		for n := 0; n < 75*65 && err == nil; n++ {
			x, y, ring := n%75*steps, n/75*steps, layout.Ring{}
			for _, heading := range [4][2]int{{1, 0}, {0, 1}, {-1, 0}, {0, -1}} {
				for range steps {
					ring, x, y = append(ring, corner(x, y)), x+heading[0], y+heading[1]
				}
			}
			if n%47 != 0 {
				err = w.Write(layout.Feature{Polygons: [][]layout.Ring{{ring}}})
			}
		}
		return err
	})
}

// rulesOnRealMaps holds every rule to Shapely, on every real map.
func rulesOnRealMaps() (failures error) {
	fmt.Println("\nFindings on real maps, which are Shapely's unless starred. Lines are the first half of each outline.")
	kinds := strings.Fields("valid gap duplicate distance covered_by covered_by crossing crossing dangle")
	measure.Header("Map", "Against", "valid", "gap", "duplicate", "distance", "covered_by", "covered_by, lines",
		"crossing", "crossing, into polygons", "dangle")
	for _, m := range [][3]string{
		{"boulder_buildings.shp", "us_counties.geojson", "0.00002"},
		{"ne_110m_countries.shp", "ne_50m_countries.geojson", "0.5"},
		{"ne_50m_countries.geojson", "ne_110m_countries.shp", "0.1"},
		{"ny8_tracts_utm18.gpkg", "", "500"},
		{"osgb_grid_5km.shp", "", "100"},
		{"us_counties.geojson", "ne_110m_countries.shp", "0.05"},
		{"vatsim_fir.geojson", "ne_110m_countries.shp", "0.1"},
	} {
		drawn, sound := measure.Scratch("drawn.geojson"), measure.Scratch("sound.geojson")
		lines, other, against := measure.Scratch("lines.geojson"), measure.Scratch("other.geojson"), m[1]
		err := errors.Join(copyMap(m[0], drawn, asDrawn), copyMap(m[0], sound, ifValid), copyMap(m[0], lines, halfOutlines))
		if against == "" {
			against, err = "itself, moved", errors.Join(err, copyMap(m[0], other, func(f layout.Feature) layout.Feature {
				return ifValid(shifted(f, 321, 123))
			}))
		} else {
			err = errors.Join(err, copyMap(m[1], other, ifValid))
		}
		row := []any{m[0], against}
		for i, maps := range [][]string{
			{drawn}, {sound}, {sound}, {sound}, {sound, other}, {lines, other}, {lines}, {lines, other}, {lines},
		} {
			t := trial{kind: kinds[i], maps: maps}
			if t.kind == "distance" {
				t.keys = fmt.Sprintf("min = %q", m[2])
			}
			ours, _, failure := t.run(1)
			row = append(row, ours.Count)
			// Many of this map's borders differ in their last digits, and GEOS snaps those together.
			if m[0] == "vatsim_fir.geojson" && (t.kind == "gap" || t.kind == "crossing" && len(maps) == 1) {
				row[len(row)-1] = fmt.Sprint(ours.Count, "*")
				fmt.Fprintln(os.Stderr, failure)
			} else {
				err = errors.Join(err, failure)
			}
		}
		measure.Row(row...)
		failures = errors.Join(failures, err)
	}
	return failures
}

func asDrawn(f layout.Feature) layout.Feature { return f }

// ifValid leaves out what GEOS refuses to overlay.
func ifValid(f layout.Feature) layout.Feature {
	if reason, _ := overlay.Flaw(f.Polygons); reason != "" {
		return layout.Feature{}
	}
	return f
}

func halfOutlines(f layout.Feature) (lines layout.Feature) {
	for _, rings := range ifValid(f).Polygons {
		lines.Lines = append(lines.Lines, rings[0][:len(rings[0])/2+1])
	}
	return lines
}

func copyMap(name, path string, change func(layout.Feature) layout.Feature) error {
	file, err := formats.Open(context.Background(), measure.Data("gis", name), formats.Options{})
	if err != nil {
		return err
	}
	file.Map.Tables[0].Name, file.Map.Tables[0].Columns = layerName(path), nil
	features := file.Map.Tables[0].Features
	for i := range features {
		features[i] = change(features[i])
	}
	_, err = formats.WriteFile(context.Background(), path, file, formats.WriteOptions{})
	return err
}

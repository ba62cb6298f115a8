// Command maps compares the search for overlaps and the rules for maps with Shapely and with GEOS's C API.
package main

import (
	"encoding/json"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/rectcheck/rectcheck/bench/internal/measure"
)

const runs = 3

var (
	python = flag.String("python", "/usr/bin/python3", "the Python whose Shapely runs the rules")
	onReal = flag.Bool("real", false, "in place of the timings, hold every rule to Shapely on the real maps")
)

func main() {
	if flag.Parse(); *onReal {
		measure.Main(rulesOnRealMaps)
	} else {
		measure.Main(compare)
	}
}

func compare() error {
	build := measure.Command{Args: []string{"cc", "-O2", "-o", measure.Scratch("geos"), measure.Root("bench/maps/peer/geos.c"), "-lgeos_c"}}
	if _, err := build.Run(); err != nil {
		return err
	}
	buildings := measure.Scratch("buildings.geojson")
	count, err := writeBuildings(buildings)
	if err != nil {
		return err
	}
	fmt.Printf("Whole process, listing every pair with its area. The buildings are %d shifted outlines.\n", count)
	fmt.Println("The peers use one core. \"After reading\" leaves out each program's GeoJSON reader.")
	measure.Header("Map", "Size", "Pairs", "rectcheck s", "Memory", "Shapely s", "Ratio", "GEOS C s", "Ratio", "Ratio, one core", "Ratio, one core, after reading")
	for _, path := range []string{buildings, measure.Data("gis/vatsim_fir.geojson"), measure.Data("gis/us_counties.geojson")} {
		if err := compareOn(path, path == buildings); err != nil {
			return err
		}
	}
	if err := rulesOnBuildings(buildings); err != nil {
		return err
	}
	return largePolygons()
}

// timed is the quickest of some runs, with what it printed.
type timed struct {
	measure.Result
	measure.Stats
}

func best(c measure.Command, runs int) (t timed, err error) {
	if t.Result, err = c.Best(runs); err != nil {
		return t, err
	}
	return t, json.Unmarshal(t.Stdout, &t.Stats)
}

func rectcheck(path string) measure.Command {
	return measure.Rectcheck("overlaps", path, "--format", "json", "--stats")
}

func geos(path string) measure.Command {
	return measure.Command{Args: []string{measure.Scratch("geos"), path}}
}

func compareOn(path string, large bool) error {
	peerRuns := runs
	if large {
		peerRuns = 1
	}
	oneCore := rectcheck(path)
	oneCore.Env = []string{"GOMAXPROCS=1"}
	shapelyScript := measure.Command{Args: []string{measure.Data("reference/geos-overlaps"), path}}
	var ours, single, shapely, c timed
	for _, run := range []struct {
		result  *timed
		command measure.Command
		runs    int
	}{{&ours, rectcheck(path), runs}, {&single, oneCore, runs}, {&shapely, shapelyScript, peerRuns}, {&c, geos(path), peerRuns}} {
		var err error
		if *run.result, err = best(run.command, run.runs); err != nil {
			return err
		}
	}
	if err := agree(ours.Stdout, shapely.Stdout); err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	file, err := os.Stat(path)
	if err != nil {
		return err
	}
	measure.Row(strings.TrimSuffix(filepath.Base(path), ".geojson"), measure.Megabytes(file.Size()), ours.Count,
		ours.Wall.Seconds(), measure.Megabytes(ours.PeakBytes),
		shapely.Wall.Seconds(), measure.Ratio(shapely.Wall, ours.Wall),
		c.Wall.Seconds(), measure.Ratio(c.Wall, ours.Wall), measure.Ratio(c.Wall, single.Wall),
		measure.Ratio(c.Seconds.Search, single.Seconds.Index+single.Seconds.Search))
	return nil
}

// agree holds the pairs and their areas to Shapely's.
func agree(ours, theirs []byte) error {
	paths := []string{measure.Scratch("ours.json"), measure.Scratch("theirs.json")}
	for i, report := range [][]byte{ours, theirs} {
		if err := os.WriteFile(paths[i], report, 0o600); err != nil {
			return err
		}
	}
	result, err := measure.Command{Args: []string{measure.Data("reference/compare-pairs"), paths[0], paths[1]}, Exits: []int{1}}.Run()
	if err == nil && !strings.HasSuffix(string(result.Stdout), ": 0 differ\n") {
		err = fmt.Errorf("the pairs are not Shapely's:\n%s", result.Stdout)
	}
	return err
}

func largePolygons() error {
	fmt.Println("\nTwo wavy discs whose outlines cross all the way round, whole process.")
	measure.Header("Vertices of each", "rectcheck s", "µs a vertex", "GEOS C s", "Ratio", "Ratio of CPU time")
	for _, vertices := range []int{25_000, 50_000, 100_000, 200_000} {
		path := measure.Scratch("discs.geojson")
		if err := writeDiscs(path, vertices); err != nil {
			return err
		}
		ours, err := best(rectcheck(path), runs)
		if err != nil {
			return err
		}
		theirs, err := best(geos(path), runs)
		if err != nil {
			return err
		}
		if ours.Count != 1 || theirs.Count != 1 {
			return fmt.Errorf("the discs make %d and %d pairs", ours.Count, theirs.Count)
		}
		measure.Row(vertices, ours.Wall.Seconds(), float64(ours.Wall)/float64(time.Microsecond)/float64(2*vertices),
			theirs.Wall.Seconds(), measure.Ratio(theirs.Wall, ours.Wall), measure.Ratio(theirs.CPU, ours.CPU))
	}
	return nil
}

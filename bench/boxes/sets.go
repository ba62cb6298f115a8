package main

import (
	"errors"
	"fmt"
	"syscall"

	"github.com/rectcheck/rectcheck/bench/internal/measure"
	"github.com/rectcheck/rectcheck/bench/internal/sample"
)

// A set is boxes and windows. Each of its files holds raw float64s for the
// peers, and has a twin with the extension .csv.
type set struct {
	name                string
	boxes, windows      []float64
	boxFile, windowFile string
}

func writeSets(size int) ([]set, error) {
	metal, err := chipMetal(size)
	if err != nil {
		return nil, err
	}
	var sets []set
	for _, kind := range []struct {
		name       string
		boxes      []float64
		windowSide float64
	}{
		{"uniform", sample.Uniform(size), 10},
		{"wires", sample.Wires(size), 10},
		{"clusters", sample.Clusters(size), 10},
		{"chip", metal, 1},
	} {
		s := set{
			kind.name, kind.boxes, sample.Windows(kind.boxes, size, kind.windowSide),
			measure.Scratch(kind.name), measure.Scratch(kind.name + "-windows"),
		}
		if err := errors.Join(write(s.boxFile, s.boxes), write(s.windowFile, s.windows)); err != nil {
			return nil, err
		}
		sets = append(sets, s)
	}
	syscall.Sync() // or writing the files to disk would take a core from the first race
	return sets, nil
}

// chipMetal returns the bounds, in µm, of size shapes on the four lowest
// wiring layers of a routed chip.
func chipMetal(size int) (boxes []float64, err error) {
	for _, layer := range []string{"70/20", "69/20", "68/20", "67/20"} {
		var result struct{ Hits []struct{ BBox [4]float64 } }
		chip := measure.Data("layouts", "sky130_tt_tinygpu.oas")
		if _, err := measure.Rectcheck("query", chip, "--layer", layer, "--window=-1e5,-1e5,1e5,1e5", "--format", "json").JSON(&result); err != nil {
			return nil, err
		}
		for _, hit := range result.Hits {
			boxes = append(boxes, hit.BBox[:]...)
		}
		if len(boxes) >= 4*size {
			return boxes[:4*size], nil
		}
	}
	return nil, fmt.Errorf("the chip has only %d shapes of metal", len(boxes)/4)
}

func write(path string, boxes []float64) error {
	return errors.Join(sample.WriteRaw(path, boxes), sample.WriteCSV(path+".csv", boxes))
}

package main

import (
	"context"
	"errors"
	"math"
	"os"

	"github.com/rectcheck/rectcheck/bench/internal/measure"
	"github.com/rectcheck/rectcheck/formats"
	"github.com/rectcheck/rectcheck/internal/render/geojsonout"
	"github.com/rectcheck/rectcheck/layout"
)

func writeMap(path string, fill func(w *geojsonout.Writer) error) error {
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	w := geojsonout.NewWriter(file, "", layout.CRS{Degrees: true})
	return errors.Join(fill(w), w.Close(), file.Close())
}

// writeBuildings lays copies of a town side by side until there are a quarter of a million outlines.
func writeBuildings(path string) (count int, err error) {
	town, err := formats.Open(context.Background(), measure.Data("gis/boulder_buildings.shp"), formats.Options{})
	if err != nil {
		return 0, err
	}
	const degreesApart = 0.25
	table := town.Map.Tables[0]
	err = writeMap(path, func(w *geojsonout.Writer) error {
		for n := 0; count < 250_000; n++ {
			for row, feature := range table.Features {
				moved := shifted(feature, degreesApart*float64(n%5), degreesApart*float64(n/5))
				if err := w.Write(moved, geojsonout.Cell(&table.Columns[0], row)); err != nil {
					return err
				}
				count++
			}
		}
		return nil
	})
	return count, err
}

func shifted(f layout.Feature, x, y float64) layout.Feature {
	moved := layout.Feature{Polygons: make([][]layout.Ring, len(f.Polygons))}
	for part, rings := range f.Polygons {
		for _, ring := range rings {
			points := make(layout.Ring, len(ring))
			for i, p := range ring {
				points[i] = layout.XY{X: p.X + x, Y: p.Y + y}
			}
			moved.Polygons[part] = append(moved.Polygons[part], points)
		}
	}
	return moved
}

// writeDiscs draws two outlines that cross about once for every ten vertices.
func writeDiscs(path string, vertices int) error {
	disc := func(waves int) layout.Feature {
		ring := make(layout.Ring, vertices)
		for i := range ring {
			angle := 2 * math.Pi * float64(i) / float64(vertices)
			radius := 1 + 20/float64(vertices)*math.Sin(float64(waves)*angle)
			ring[i] = layout.XY{X: 10 + radius*math.Cos(angle), Y: 50 + radius*math.Sin(angle)}
		}
		return layout.Feature{Polygons: [][]layout.Ring{{ring}}}
	}
	return writeMap(path, func(w *geojsonout.Writer) error {
		return errors.Join(w.Write(disc(vertices/20)), w.Write(disc(vertices/30)))
	})
}

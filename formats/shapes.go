package formats

import (
	"cmp"
	"math"

	"github.com/paulmach/orb"
	"github.com/twpayne/go-geom"

	"github.com/rectcheck/rectcheck/formats/internal/maptable"
	"github.com/rectcheck/rectcheck/formats/internal/memory"
	"github.com/rectcheck/rectcheck/internal/base/input"
	"github.com/rectcheck/rectcheck/layout"
)

// FromOrb makes a map with a feature for each geometry, in order; nil is a feature without
// geometry. The coordinates are copied, and must be finite. Their system is unknown: set the
// table's CRS.Degrees for longitude and latitude.
func FromOrb[G orb.Geometry](geometries []G) (*layout.File, error) {
	return fromShapes(len(geometries), func(i int, rows *maptable.Rows) error {
		return memory.AddOrb(rows, geometries[i])
	})
}

// FromGeom is FromOrb for the geometries of go-geom, whose z and m it drops. Their SRID, if
// they have one, is the map's EPSG code.
func FromGeom[G geom.T](geometries []G) (*layout.File, error) {
	var srid maptable.SRID
	file, err := fromShapes(len(geometries), func(i int, rows *maptable.Rows) error {
		own, err := memory.AddGeom(rows, geometries[i])
		return cmp.Or(err, srid.Merge(own))
	})
	if err == nil && srid != 0 {
		file.Map.Tables[0].CRS = srid.CRS()
	}
	return file, err
}

// FromBoxes makes a map of boxes, each of which is four numbers: xmin, ymin, xmax, ymax.
// With further dimensions, such as "z", a box is the minimum on each axis and then the maximum
// on each. The map keeps the slice, which must not change while the map is in use.
func FromBoxes(boxes []float64, dimensions ...string) (*layout.File, error) {
	table := &layout.Table{Boxes: boxes, Dimensions: dimensions}
	axes := table.Axes()
	if len(boxes)%(2*axes) != 0 {
		return nil, input.Malformed("a box has %d numbers, which does not divide the %d given", 2*axes, len(boxes))
	}
	if boxes == nil {
		table.Boxes = []float64{}
	}
	for start := 0; start < len(boxes); start += 2 * axes {
		box := boxes[start : start+2*axes]
		for axis, low := range box[:axes] {
			if high := box[axes+axis]; !(-math.MaxFloat64 <= low && low <= high && high <= math.MaxFloat64) {
				return nil, input.Malformed("%v to %v is not a finite range from low to high", low, high).At("box %d", start/(2*axes))
			}
		}
	}
	return inMemory(table, nil), nil
}

func fromShapes(count int, add func(i int, rows *maptable.Rows) error) (*layout.File, error) {
	limits := input.WithDefaults(Limits{Vertices: math.MaxInt})
	rows := maptable.NewRows(maptable.Options{Limits: limits})
	for i := range count {
		if err := add(i, rows); err != nil {
			return nil, input.From(err).At("feature %d", i)
		}
		rows.EndFeature(0)
	}
	table, warnings, err := rows.Table()
	if err != nil {
		return nil, err
	}
	return inMemory(table, warnings), nil
}

func inMemory(table *layout.Table, warnings []string) *layout.File {
	table.Name = defaultTableName
	file := mapFile("memory", warnings, table)
	file.Path = "memory"
	return file
}

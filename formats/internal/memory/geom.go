package memory

import (
	"reflect"

	"github.com/twpayne/go-geom"

	"github.com/rectcheck/rectcheck/formats/internal/maptable"
)

// AddGeom adds a geometry, which may be nil, to the row that is being read, and returns its SRID.
func AddGeom(rows *maptable.Rows, geometry geom.T) (srid int, err error) {
	if value := reflect.ValueOf(geometry); geometry == nil || value.Kind() == reflect.Pointer && value.IsNil() {
		return 0, nil
	}
	switch g := geometry.(type) {
	case *geom.Point:
		err = addFlatPoints(rows, g.FlatCoords(), g.Stride())
		rows.EndPoint()
	case *geom.LineString:
		err = addFlatPoints(rows, g.FlatCoords(), g.Stride())
		rows.EndLine()
	case *geom.LinearRing:
		err = addFlatPolygon(rows, g, []int{len(g.FlatCoords())})
	case *geom.Polygon:
		err = addFlatPolygon(rows, g, g.Ends())
	case *geom.MultiPoint:
		err = addEachGeom(rows, g.NumPoints(), g.Point)
	case *geom.MultiLineString:
		err = addEachGeom(rows, g.NumLineStrings(), g.LineString)
	case *geom.MultiPolygon:
		err = addEachGeom(rows, g.NumPolygons(), g.Polygon)
	case *geom.GeometryCollection:
		for i := 0; i < g.NumGeoms() && err == nil; i++ {
			err = rows.Member(func() error { _, err := AddGeom(rows, g.Geom(i)); return err })
		}
	default:
		err = unknownType(g)
	}
	return geometry.SRID(), err
}

func addEachGeom[G geom.T](rows *maptable.Rows, count int, part func(int) G) error {
	for i := range count {
		if _, err := AddGeom(rows, part(i)); err != nil {
			return err
		}
	}
	return nil
}

func addFlatPolygon(rows *maptable.Rows, polygon geom.T, ends []int) error {
	defer rows.EndPolygon()
	start := 0
	for _, end := range ends {
		if err := addFlatPoints(rows, polygon.FlatCoords()[start:end], polygon.Stride()); err != nil {
			return err
		}
		if err := rows.EndRing(); err != nil {
			return err
		}
		start = end
	}
	return nil
}

func addFlatPoints(rows *maptable.Rows, flat []float64, stride int) error {
	for i := 0; i+1 < len(flat); i += max(stride, 2) {
		if err := rows.AddPoint(flat[i], flat[i+1]); err != nil {
			return err
		}
	}
	return nil
}

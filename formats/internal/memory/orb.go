// Package memory copies the geometries of other Go libraries into a table's rows.
package memory

import (
	"github.com/paulmach/orb"

	"github.com/rectcheck/rectcheck/formats/internal/maptable"
	"github.com/rectcheck/rectcheck/internal/base/input"
)

// AddOrb adds a geometry, which may be nil, to the row that is being read.
func AddOrb(rows *maptable.Rows, geometry orb.Geometry) error {
	switch g := geometry.(type) {
	case nil:
		return nil
	case orb.Point:
		defer rows.EndPoint()
		return rows.AddPoint(g.X(), g.Y())
	case orb.LineString:
		defer rows.EndLine()
		return addOrbPoints(rows, g)
	case orb.Bound:
		if g.IsEmpty() {
			return nil
		}
		return AddOrb(rows, g.ToPolygon())
	case orb.Ring:
		return AddOrb(rows, orb.Polygon{g})
	case orb.Polygon:
		defer rows.EndPolygon()
		return addOrbRings(rows, g)
	case orb.MultiPoint:
		return addEachOrb(rows, g)
	case orb.MultiLineString:
		return addEachOrb(rows, g)
	case orb.MultiPolygon:
		return addEachOrb(rows, g)
	case orb.Collection:
		for _, member := range g {
			if err := rows.Member(func() error { return AddOrb(rows, member) }); err != nil {
				return err
			}
		}
		return nil
	}
	return unknownType(geometry)
}

func unknownType(geometry any) error {
	return input.Errorf(input.ErrUnsupported, "%T is not a type of geometry that rectcheck knows", geometry)
}

func addEachOrb[G orb.Geometry](rows *maptable.Rows, parts []G) error {
	for _, part := range parts {
		if err := AddOrb(rows, part); err != nil {
			return err
		}
	}
	return nil
}

func addOrbRings(rows *maptable.Rows, rings []orb.Ring) error {
	for _, ring := range rings {
		if err := addOrbPoints(rows, ring); err != nil {
			return err
		}
		if err := rows.EndRing(); err != nil {
			return err
		}
	}
	return nil
}

func addOrbPoints(rows *maptable.Rows, points []orb.Point) error {
	for _, p := range points {
		if err := rows.AddPoint(p.X(), p.Y()); err != nil {
			return err
		}
	}
	return nil
}

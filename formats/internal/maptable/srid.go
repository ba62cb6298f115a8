package maptable

import (
	"strconv"

	"github.com/rectcheck/rectcheck/internal/base/input"
	"github.com/rectcheck/rectcheck/internal/maps/crs"
	"github.com/rectcheck/rectcheck/layout"
)

// SRID is the EPSG code that a table's geometries each carry; 0 while none has.
type SRID int

// Merge takes in one geometry's code, and refuses a second system.
func (s *SRID) Merge(code int) error {
	switch {
	case code <= 0:
	case *s == 0:
		*s = SRID(code)
	case *s != SRID(code):
		return input.Malformed("the geometries mix the coordinate systems EPSG:%d and EPSG:%d", *s, code)
	}
	return nil
}

// CRS is the system of a code that is not 0.
func (s *SRID) CRS() layout.CRS { return crs.Parse("EPSG:" + strconv.Itoa(int(*s))) }

// Package units converts between µm and the database units of a chip.
package units

import (
	"math"

	"github.com/rectcheck/rectcheck/internal/base/fault"
	"github.com/rectcheck/rectcheck/internal/chip/hierarchy"
	"github.com/rectcheck/rectcheck/internal/request"
	"github.com/rectcheck/rectcheck/internal/result"
	"github.com/rectcheck/rectcheck/layout"
)

// CommonGrid returns how much finer than each chip's grid the coarsest one is that holds both.
func CommonGrid(files [2]*layout.File) ([2]int64, error) {
	const finest = 1000
	for second := 1.0; second <= finest; second++ {
		if first := Of(second*files[0].Chip.DBU, files[1].Chip.DBU); first == float64(int64(first)) && first >= 1 {
			return [2]int64{int64(first), int64(second)}, nil
		}
	}
	return [2]int64{}, fault.Errorf(fault.ErrMismatch, "%s and %s cannot be compared exactly: their database units, %g µm and %g µm, have no common grid",
		files[0].Path, files[1].Path, files[0].Chip.DBU, files[1].Chip.DBU)
}

func InMicrons(chip *layout.Chip, b hierarchy.Box) result.Box {
	return result.Box{chip.Microns(float64(b.MinX)), chip.Microns(float64(b.MinY)), chip.Microns(float64(b.MaxX)), chip.Microns(float64(b.MaxY))}
}

// Denoised rounds to twelve decimal places, which undoes the noise of a conversion.
func Denoised(v float64) float64 {
	if math.Abs(v) > 1000 {
		return v
	}
	return math.Round(v*1e12) / 1e12
}

// Of converts a length or an area. A value between two units stays there, so that it is
// not rounded toward a pass; only the noise of the division is removed.
func Of(value, unit float64) float64 {
	units := value / unit
	if whole := math.Round(units); math.Abs(units-whole) <= 1e-13*whole {
		return whole
	}
	return units
}

// TileSide is the side of a tile that the options ask for, in database units, or 0 if they leave it open.
func TileSide(o *request.Options, dbu float64) int64 {
	return int64(min(math.Ceil(Of(o.Tile, dbu)), math.MaxInt32))
}

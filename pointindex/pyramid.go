package pointindex

import (
	"context"
	"math"
)

// The pyramid technique cuts space into 2k pyramids with their tips at the centre. A point
// lies in the pyramid of the axis on which it is farthest from the centre, and that distance,
// at most 0.5, is its height. Its pyramid value is the pyramid's number plus the height.

// pyramidValue returns the value of a point whose farthest axis has the given offset.
func pyramidValue(axis, dimensions int, offset float64) float64 {
	if offset < 0 {
		return float64(axis) - offset
	}
	return float64(dimensions+axis) + offset
}

// pyramidItems returns the rows of a batch, keyed by their pyramid values.
func pyramidItems(ctx context.Context, b *batch, scales []scale) []item {
	items := b.items()
	heights := make([]float64, len(items))
	for axis := 0; axis < len(scales) && ctx.Err() == nil; axis++ {
		for row, x := range b.columns[axis] {
			offset := scales[axis].offset(x)
			if height := math.Abs(offset); axis == 0 || height > heights[row] {
				heights[row], items[row].key = height, pyramidValue(axis, len(scales), offset)
			}
		}
	}
	return items
}

// pyramidValueOf agrees with pyramidItems, ties included.
func pyramidValueOf(point []float64, scales []scale) float64 {
	farthest, offset := 0, 0.0
	for axis, x := range point {
		if o := scales[axis].offset(x); math.Abs(o) > math.Abs(offset) {
			farthest, offset = axis, o
		}
	}
	return pyramidValue(farthest, len(scales), offset)
}

// aimAtPyramids finds the span of values to search in each pyramid that the query meets.
// No point in range is lower than the query's distance from the centre on any axis, and none
// is higher than the query reaches on its pyramid's axis.
func (p *probe) aimAtPyramids(scales []scale) {
	dimensions := len(scales)
	if cap(p.spans) < 2*dimensions {
		p.spans = make([]Range, 2*dimensions)
	}
	reach := p.spans[:2*dimensions]
	lowest := 0.0
	for axis, r := range p.ranges {
		low, high := scales[axis].offset(r.Low), scales[axis].offset(r.High)
		reach[axis].High, reach[dimensions+axis].High = -low, high
		lowest = max(lowest, low, -high)
	}
	p.spans = p.spans[:0]
	for pyramid, r := range reach {
		if r.High >= lowest {
			p.spans = append(p.spans, Range{float64(pyramid) + lowest, float64(pyramid) + r.High})
		}
	}
}

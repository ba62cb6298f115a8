package layout

import "math"

// Microns converts a length in database units. On the usual grids the result is the float64
// nearest to the decimal value: 145 units of 0.001 µm give 0.145, not 0.14500000000000002.
func (c *Chip) Microns(units float64) float64 {
	times, over := c.unitFraction()
	return units * times / over
}

// SquareMicrons is Microns for an area.
func (c *Chip) SquareMicrons(units float64) float64 {
	times, over := c.unitFraction()
	return units * (times * times) / (over * over)
}

// unitFraction returns DBU as a ratio of whole numbers, if it has a short one.
func (c *Chip) unitFraction() (times, over float64) {
	if over := math.Round(1 / c.DBU); 1/over == c.DBU {
		return 1, over
	}
	for over := 10.0; over <= 1e12; over *= 10 {
		if times := math.Round(c.DBU * over); times/over == c.DBU {
			return times, over
		}
	}
	return c.DBU, 1
}

// Package quantity reads lengths, areas and shares as users type them.
package quantity

import (
	"math"
	"strconv"
	"strings"
	"unicode"

	"github.com/rectcheck/rectcheck/internal/base/fault"
)

// Quantity is a length or an area as a user typed it: "0.5", "5cm", "2 m2" or "1e-9deg2".
type Quantity struct {
	value      float64
	power      int     // 1 for a length and 2 for an area
	Nanometres float64 // the length of its unit; 0 for a bare number and for degrees
	Degrees    bool
}

// ParseLength reads the value of a flag. No text is 0.
func ParseLength(flag, text string) (Quantity, error) { return parseQuantity(flag, text, 1) }

// ParseArea reads the value of a flag. No text is 0.
func ParseArea(flag, text string) (Quantity, error) { return parseQuantity(flag, text, 2) }

func parseQuantity(flag, text string, power int) (Quantity, error) {
	q := Quantity{power: power}
	if text == "" {
		return q, nil
	}
	number, unit := SplitUnit(text)
	value, err := strconv.ParseFloat(number, 64)
	if err != nil || !(value >= 0) || math.IsInf(value, 0) {
		example := []string{"0.05 or 5cm", "0.5 or 2m2"}[power-1]
		return q, fault.Errorf(fault.ErrOption, "%s takes a number from 0 up, such as %s, not %q", flag, example, text)
	}
	if q.value = value; unit != "" && !q.setUnit(unit) {
		units := []string{
			"nm, um, mm, cm, m, km, in, ft, mi and deg", "nm2, um2, mm2, cm2, m2, km2, in2, ft2, mi2, ha and deg2",
		}[power-1]
		return q, fault.Errorf(fault.ErrOption, "%s does not know the unit %q; it takes %s", flag, unit, units)
	}
	return q, nil
}

// ParseShare reads a fraction such as "0.1" or "10%", which has no unit. No text is 0.
func ParseShare(flag, text string) (Quantity, error) {
	if text == "" {
		return Quantity{}, nil
	}
	number, unit := SplitUnit(text)
	value, err := strconv.ParseFloat(number, 64)
	if unit == "%" {
		value, unit = value/100, ""
	}
	if err != nil || unit != "" || !(value >= 0 && value <= 1) {
		return Quantity{}, fault.Errorf(fault.ErrOption, "%s takes a share from 0 to 1, such as 0.1 or 10%%, not %q",
			flag, text)
	}
	return Quantity{value: value}, nil
}

// SplitUnit cuts "5 cm" into "5" and "cm".
func SplitUnit(text string) (number, unit string) {
	text = strings.TrimSpace(text)
	at := strings.IndexFunc(text, func(r rune) bool {
		return r == '°' || r == '%' || unicode.IsLetter(r) && r != 'e' && r != 'E'
	})
	if at < 0 {
		return text, ""
	}
	return strings.TrimSpace(text[:at]), text[at:]
}

func (q *Quantity) setUnit(unit string) (known bool) {
	unit = strings.NewReplacer("²", "2", "^2", "2", "µ", "u", "μ", "u", "°", "deg").Replace(strings.ToLower(unit))
	if unit == "ha" {
		q.Nanometres = 100e9
		return q.power == 2
	}
	length, squared := strings.CutSuffix(unit, "2")
	q.Degrees = length == "deg"
	q.Nanometres = map[string]float64{
		"nm": 1, "um": 1e3, "mm": 1e6, "cm": 1e7, "m": 1e9, "km": 1e12, "in": 254e5, "ft": 3048e5, "mi": 1609344e6,
	}[length]
	return squared == (q.power == 2) && (q.Degrees || q.Nanometres > 0)
}

// In converts to a unit of so many nanometres, or to its square. A bare number stays as it is.
func (q Quantity) In(nanometres float64) float64 {
	if q.Nanometres == 0 {
		return q.value
	}
	power := float64(q.power)
	return q.value * math.Pow(q.Nanometres, power) / math.Pow(nanometres, power)
}

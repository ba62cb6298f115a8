package write

import (
	"slices"
	"strconv"
	"strings"

	"github.com/rectcheck/rectcheck/internal/render/jsonout"
	"github.com/rectcheck/rectcheck/internal/result"
)

// message says in a few words what is wrong, but not where.
func (d *document) message(rule *result.RuleSummary, f *result.Finding) string {
	if pair := d.pair(f); pair != "" {
		return pair + ": " + d.amount(rule, f)
	}
	return d.amount(rule, f)
}

// amount gives a violation's two values, or the kind and the area of any other finding.
func (d *document) amount(rule *result.RuleSummary, f *result.Finding) string {
	kind := f.Kind
	if len(f.Changed) > 0 {
		kind += " (" + strings.Join(f.Changed, ", ") + ")"
	}
	if f.Reason != "" {
		kind += " (" + f.Reason + ")"
	}
	switch {
	case kind != "" && f.Area == 0 && f.Measured > 0:
		return kind + ", " + d.extent(f)
	case kind != "" && f.Area == 0:
		return kind
	case kind != "":
		return kind + ", " + d.area(f)
	case !rule.Measures(f):
		return markerKind(f)
	case rule.Kind == "forbidden":
		return "forbidden area of " + withUnit(rounded(f.Measured, 6), rule.Unit)
	}
	digits := 6
	if rounded(f.Measured, digits) == rounded(f.Required, digits) {
		digits = 17
	}
	return "measured " + withUnit(rounded(f.Measured, digits), rule.Unit) + ", required " + withUnit(rounded(f.Required, digits), rule.Unit)
}

// extent gives the length of a finding's lines, or the number of its points.
func (d *document) extent(f *result.Finding) string {
	switch unit := d.result.Unit; {
	case !slices.ContainsFunc(f.Lines, func(line [][2]float64) bool { return len(line) > 1 }):
		return counted(int64(f.Measured), "point")
	case unit == "°" || unit == "m":
		return rounded(f.Measured, 6) + " m"
	}
	return "length " + rounded(f.Measured, 6)
}

func (d *document) area(f *result.Finding) string {
	text := "area " + rounded(f.Area, 6)
	switch unit := d.result.Unit; {
	case f.AreaM2 >= 1e6:
		text = rounded(f.AreaM2/1e6, 6) + " km²"
	case f.AreaM2 > 0:
		text = rounded(f.AreaM2, 6) + " m²"
	case unit != "":
		text = rounded(f.Area, 6) + " " + unit + "²"
	}
	if f.Share >= 0.001 && f.Kind == "partial" {
		text += ", " + rounded(100*f.Share, 3) + "% of the smaller"
	}
	return text
}

// pair names the shapes of a finding. It is empty if there are none.
func (d *document) pair(f *result.Finding) string {
	if len(f.Neighbours) > 0 {
		return "between " + d.neighbours(f, 8)
	}
	a, b := d.shapeName(f.A), d.shapeName(f.B)
	if a == "" || b == "" || a == b && d.result.Command == "diff" {
		return max(a, b)
	}
	return a + " and " + b
}

// neighbours names the first features around a gap.
func (d *document) neighbours(f *result.Finding, most int) string {
	var names []string
	for i := range f.Neighbours[:min(most, len(f.Neighbours))] {
		names = append(names, d.shapeName(&f.Neighbours[i]))
	}
	if left := len(f.Neighbours) - len(names); left > 0 {
		return strings.Join(names, ", ") + " and " + commas(int64(left)) + " more"
	}
	return strings.Join(names, ", ")
}

// shapeName gives a feature's id or position, or a shape's layer and placements.
func (d *document) shapeName(s *result.Shape) string {
	switch {
	case s == nil:
		return ""
	case s.ID != "":
		return s.ID
	case d.isMap() && !d.checksSeveralLayers():
		return "#" + strconv.Itoa(s.Index)
	case s.Path != "":
		return s.Layer + " #" + strconv.Itoa(s.Index) + " of " + s.Path
	}
	return s.Layer + " #" + strconv.Itoa(s.Index)
}

// checksSeveralLayers reports whether a rule's id leaves open which layer a feature is in.
func (d *document) checksSeveralLayers() bool {
	return d.result.Command == "check" &&
		slices.ContainsFunc(d.result.Rules, func(rule result.RuleSummary) bool { return len(rule.Layers) > 1 })
}

// home names the cell that holds a finding, unless that is the only top cell.
func (d *document) home(f *result.Finding, placements int64) string {
	var parts []string
	if f.Cell != "" && f.Cell != f.Top && !slices.Equal(d.result.Tops, []string{f.Cell}) {
		parts = append(parts, "in "+f.Cell)
	}
	if placements > 1 {
		parts = append(parts, counted(placements, "placement"))
	}
	if f.Top != "" {
		parts = append(parts, "top cell "+f.Top)
	}
	return strings.Join(parts, ", ")
}

// sourceLine gives the position of a text input that the finding points into, and the line there.
// The line is 0 if the input is not text.
func (d *document) sourceLine(f *result.Finding) (input, line int) {
	last := max(0, len(d.result.Inputs)-1)
	switch isDiff := d.result.Command == "diff"; {
	case isDiff && f.Kind != "removed":
		return last, max(f.Line, lineOf(f.B))
	case lineOf(f.A) > 0:
		return f.A.Input, f.A.Line
	case lineOf(f.B) > 0:
		return d.inputOfB(f), f.B.Line
	case f.A != nil:
		return f.A.Input, f.Line
	case len(f.Neighbours) > 0:
		return f.Neighbours[0].Input, f.Line
	}
	return 0, f.Line
}

// inputOfB is the position of the input that holds a finding's second shape.
func (d *document) inputOfB(f *result.Finding) int {
	if d.result.Command == "check" {
		return f.B.Input
	}
	return max(0, len(d.result.Inputs)-1)
}

func lineOf(s *result.Shape) int {
	if s == nil {
		return 0
	}
	return s.Line
}

// measured is a violation's measured value, and the area of any other finding.
func measured(f *result.Finding) float64 {
	if f.Kind != "" && f.Measured == 0 {
		return f.Area
	}
	return f.Measured
}

// window spells a box as --window takes it, to 10 digits.
func window(box result.Box) string {
	return rounded(box[0], 10) + "," + rounded(box[1], 10) + "," + rounded(box[2], 10) + "," + rounded(box[3], 10)
}

// rounded spells v with at most that many significant digits.
func rounded(v float64, digits int) string {
	v, _ = strconv.ParseFloat(strconv.FormatFloat(v, 'e', digits-1, 64), 64)
	return string(jsonout.Number(nil, v))
}

func withUnit(number, unit string) string {
	if unit == "" || unit == "°" {
		return number + unit
	}
	return number + " " + unit
}

// sentence says what is wrong and where.
func (d *document) sentence(rule *result.RuleSummary, f *result.Finding) string {
	text := d.message(rule, f) + " at " + window(f.Box)
	for _, part := range []string{d.home(f, 1), d.lineLabel(f)} {
		if part != "" {
			text += ", " + part
		}
	}
	return text
}

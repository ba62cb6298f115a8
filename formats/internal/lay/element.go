package lay

import (
	"math"
	"slices"
	"strings"

	"github.com/rectcheck/rectcheck/formats/internal/library"
	"github.com/rectcheck/rectcheck/internal/base/input"
	"github.com/rectcheck/rectcheck/layout"
)

func (r *reader) element(keyword string, w *words) error {
	if err := r.requireUnit(); err != nil {
		return err
	}
	if r.Open() == nil {
		if r.top == nil {
			r.top = &layout.Cell{Name: topName}
			r.Adopt(r.top)
		}
		r.Resume(r.top)
	}
	if keyword == "ref" || keyword == "array" {
		return r.placement(w, keyword == "array")
	}
	layer, err := r.layer(w)
	if err != nil {
		return err
	}
	switch keyword {
	case "rect":
		return r.shape(w, arity{first: 4, syntax: "rect LAYER X1 Y1 X2 Y2"}, func() { r.Rect(layer, layout.BoxAround(r.points)) })
	case "poly":
		return r.shape(w, arity{first: 6, more: true, syntax: "poly LAYER and three or more points X Y"}, func() { r.Polygon(layer, r.points) })
	case "path":
		return r.path(w, layer)
	default:
		return r.label(w, layer)
	}
}

// shape reads points, and calls add if they are sound.
func (r *reader) shape(w *words, want arity, add func()) error {
	values, err := r.numbers(w, want)
	if err == nil {
		err = r.setPoints(values)
	}
	if err == nil {
		add()
	}
	return err
}

func (r *reader) setPoints(values []float64) error {
	r.points = r.points[:0]
	for ; len(values) >= 2; values = values[2:] {
		x, err := r.onGrid(values[0])
		if err != nil {
			return err
		}
		y, err := r.onGrid(values[1])
		if err != nil {
			return err
		}
		r.points = append(r.points, layout.Point{X: x, Y: y})
	}
	return nil
}

// noise is how far from the grid, in units, a script's rounding errors may leave a number.
const noise = 1e-4

func (r *reader) onGrid(microns float64) (int32, error) {
	units := microns / r.Unit()
	whole := math.Round(units)
	if whole < math.MinInt32 || whole > math.MaxInt32 {
		return 0, input.Malformed("%g µm is outside the 32-bit range of a grid of %g µm", microns, r.Unit())
	}
	if math.Abs(units-whole) > noise {
		return 0, input.Malformed("%g µm is not on the grid of %g µm; a dbu line sets a finer one", microns, r.Unit())
	}
	return int32(whole), nil
}

func (r *reader) label(w *words, layer *library.Layer) error {
	if err := r.shape(w, arity{first: 2, syntax: "label LAYER X Y TEXT"}, func() {}); err != nil {
		return err
	}
	text, err := w.name("the label's text")
	if err == nil {
		r.Label(layer, r.points[0], strings.Clone(text))
	}
	return err
}

func (r *reader) path(w *words, layer *library.Layer) error {
	values, err := r.numbers(w, arity{first: 3, more: true, syntax: "path LAYER WIDTH and points X Y"})
	if err != nil {
		return err
	}
	var path layout.Path
	if path.Width, err = r.onGrid(math.Abs(values[0])); err != nil {
		return err
	}
	if err := r.setPoints(values[1:]); err != nil {
		return err
	}
	path.Points = r.points
	if err := r.pathEnds(w, &path); err != nil {
		return err
	}
	if len(path.Points) == 1 && path.Begin == 0 && path.End == 0 {
		r.Warn("a path of one point with flush ends has no area, in cell %q", r.Open().Name)
	}
	return r.Path(layer, path)
}

func (r *reader) pathEnds(w *words, path *layout.Path) error {
	extended := false
	for !w.done() {
		switch word := strings.ToLower(w.next()); word {
		case "flush":
		case "square", "round":
			if path.Round = word == "round"; !extended {
				path.Begin, path.End = path.Width/2, path.Width/2
			}
		case "extend":
			values, err := r.numbers(w, arity{first: 2, syntax: "extend BEGIN END"})
			if err != nil {
				return err
			}
			for i, end := range []*int32{&path.Begin, &path.End} {
				if *end, err = r.onGrid(values[i]); err != nil {
					return err
				}
			}
			extended = true
		default:
			return input.Malformed("%.40q is neither a number nor flush, square, round or extend", word)
		}
	}
	return nil
}

func (r *reader) placement(w *words, isArray bool) error {
	cell, err := r.cell(w)
	if err != nil {
		return err
	}
	want := arity{first: 2, syntax: "ref CELL X Y"}
	if isArray {
		want = arity{first: 8, syntax: "array CELL X Y COLUMNS ROWS, then X Y of the column step and of the row step"}
	}
	values, err := r.numbers(w, want)
	if err != nil {
		return err
	}
	if err := r.setPoints(values[:2]); err != nil {
		return err
	}
	var array layout.Array
	if isArray {
		if array.Columns, array.ColumnStep, err = r.lattice(values[2], values[4:6]); err != nil {
			return err
		}
		if array.Rows, array.RowStep, err = r.lattice(values[3], values[6:8]); err != nil {
			return err
		}
	}
	p := layout.Placement{Cell: cell, Origin: r.points[0]}
	if err := r.orientation(w, &p); err != nil {
		return err
	}
	r.Place(p, array)
	return nil
}

// lattice takes a step that is not on the grid, as GDSII does, if all the steps together are.
func (r *reader) lattice(count float64, microns []float64) (n int32, step [2]float64, err error) {
	if count < 1 || count > math.MaxInt32 || count != math.Trunc(count) {
		return 0, step, input.Malformed("an array cannot have %g columns or rows", count)
	}
	for axis := 0; axis < len(step) && count > 1; axis++ {
		units := microns[axis] / r.Unit()
		switch total := units * count; {
		case math.Abs(units) > math.MaxUint32:
			return 0, step, input.Malformed("a step of %g µm is outside the 32-bit range of a grid of %g µm", microns[axis], r.Unit())
		case math.Abs(total-math.Round(total)) <= noise:
			step[axis] = math.Round(total) / count
		case math.Abs(units-math.Round(units)) <= noise:
			step[axis] = math.Round(units)
		default:
			return 0, step, input.Malformed("a step of %g µm is not on the grid of %g µm", microns[axis], r.Unit())
		}
	}
	return int32(count), step, nil
}

func (r *reader) orientation(w *words, p *layout.Placement) error {
	degrees, scale := 0.0, 1.0
	var given []string
	for !w.done() {
		word := strings.ToLower(w.next())
		if slices.Contains(given, word) {
			return input.Malformed("%s is given twice", word)
		}
		given = append(given, word)
		switch word {
		case "mirror":
			p.Mirror = true
		case "rotate", "scale":
			values, err := r.numbers(w, arity{first: 1, syntax: word + " and one number"})
			if err != nil {
				return err
			}
			if word == "rotate" {
				degrees = values[0]
			} else {
				scale = values[0]
			}
		default:
			return input.Malformed("%.40q is not expected here; a placement may end in rotate, mirror and scale", word)
		}
	}
	return library.Turn(p, degrees, scale)
}

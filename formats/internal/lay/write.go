package lay

import (
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/rectcheck/rectcheck/formats/internal/library"
	"github.com/rectcheck/rectcheck/layout"
)

// Write writes a chip so that Read gives it back.
func Write(out io.Writer, plan *library.Plan) error {
	w := writer{Plan: plan, out: out}
	w.word("version").number(version).endLine()
	w.word("dbu").number(plan.DBU).endLine()
	w.declareLayers()
	for _, cell := range plan.Defined {
		if cell != plan.Main && w.err == nil {
			w.endLine()
			w.word("cell").word(quote(plan.Name(cell))).endLine()
			w.content(plan.Content(cell), "  ")
			w.word("end").endLine()
		}
	}
	if slices.Contains(plan.Defined, plan.Main) {
		w.endLine()
		w.content(plan.Content(plan.Main), "")
	}
	return w.err
}

// writer does nothing more after its first error.
type writer struct {
	*library.Plan
	out    io.Writer
	layers []string // how each is spelled
	line   []byte
	err    error
}

func (w *writer) word(word string) *writer {
	w.line = append(append(w.line, word...), ' ')
	return w
}

func (w *writer) number(value float64) *writer {
	w.line = append(strconv.AppendFloat(w.line, value, 'f', -1, 64), ' ')
	return w
}

func (w *writer) length(units int32) *writer { return w.number(w.Microns(float64(units))) }

func (w *writer) points(points ...layout.Point) *writer {
	for _, p := range points {
		w.word("").length(p.X).length(p.Y)
	}
	return w
}

func (w *writer) endLine() {
	w.line = append(w.line[:max(len(w.line)-1, 0)], '\n')
	if w.err == nil {
		_, w.err = w.out.Write(w.line)
	}
	w.line = w.line[:0]
}

// declareLayers spells a layer by its name where that is plain and its own, and else by its numbers.
func (w *writer) declareLayers() {
	uses, order := map[string]int{}, make([]int, len(w.Layers))
	for i, layer := range w.Layers {
		order[i] = i
		uses[strings.ToLower(layer.Name)]++
	}
	slices.SortFunc(order, func(a, b int) int { return w.Layers[a].Compare(w.Layers[b]) })
	w.layers = make([]string, len(w.Layers))
	for _, i := range order {
		layer := w.Layers[i]
		name := quote(layer.Name)
		w.layers[i] = layer.String()
		if layer.Number < 0 || name == layer.Name && uses[strings.ToLower(name)] == 1 {
			w.layers[i] = name
		}
		if layer.Number >= 0 && layer.Name != "" && w.Wants(i) {
			w.word("layer").word(name).word(layer.String()).endLine()
		}
	}
}

func (w *writer) content(cell layout.Cell, indent string) {
	begin := func(keyword, subject string) *writer {
		w.line = append(w.line, indent...)
		return w.word(keyword).word(subject)
	}
	for _, s := range cell.Shapes {
		layer := w.layers[s.Layer]
		for _, r := range s.Rects {
			begin("rect", layer).points(layout.Point{X: r.MinX, Y: r.MinY}, layout.Point{X: r.MaxX, Y: r.MaxY}).endLine()
		}
		for _, polygon := range s.Polygons {
			begin("poly", layer).points(polygon.Points...).endLine()
		}
		for _, path := range s.Paths {
			begin("path", layer).length(path.Width).points(path.Points...).pathEnds(path).endLine()
		}
	}
	for _, label := range cell.Labels {
		begin("label", w.layers[label.Layer]).points(label.At).word("").word(strconv.Quote(label.Text)).endLine()
	}
	for _, p := range cell.Placements {
		name := quote(w.Name(p.Cell))
		if p.Array == nil {
			begin("ref", name).points(p.Origin)
		} else {
			begin("array", name).points(p.Origin).lattice(p.Array)
		}
		w.orientation(p).endLine()
	}
}

func (w *writer) pathEnds(path layout.Path) *writer {
	halfWidth := path.Begin == path.Width/2 && path.End == path.Width/2
	flush := path.Begin == 0 && path.End == 0 && !path.Round
	if path.Round {
		w.word("round")
	}
	switch {
	case !flush && !halfWidth:
		w.word("extend").length(path.Begin).length(path.End)
	case !flush && !path.Round:
		w.word("square")
	}
	return w
}

func (w *writer) lattice(a *layout.Array) {
	w.word("").number(float64(a.Columns)).number(float64(a.Rows))
	for _, step := range [...][2]float64{a.ColumnStep, a.RowStep} {
		w.word("").number(w.Microns(step[0])).number(w.Microns(step[1]))
	}
}

func (w *writer) orientation(p layout.Placement) *writer {
	turn := library.TurnOf(p)
	if turn.Degrees != 0 {
		w.word("rotate").number(turn.Degrees)
	}
	if p.Mirror {
		w.word("mirror")
	}
	if turn.Scale != 1 {
		w.word("scale").number(turn.Scale)
	}
	return w
}

// quote returns text as it is if that is one plain word, and otherwise in quotes.
func quote(text string) string {
	if text == "" || isNumber(text) || strings.ContainsFunc(text, func(c rune) bool {
		return c <= ' ' || c > '~' || strings.ContainsRune(`"'#;,\`, c)
	}) {
		return strconv.Quote(text)
	}
	return text
}

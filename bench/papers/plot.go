package main

import (
	"bytes"
	"image/color"
	"math"
	"os"
	"strconv"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/plotutil"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgsvg"
)

// figure is panels side by side, with the same lines in each and one legend.
type figure struct {
	file   string
	panels []panel
}

// panel has two logarithmic axes.
type panel struct {
	x, y  string
	lines []line
}

type line struct {
	name   string
	xs, ys []float64
}

func (l *line) add(x, y float64) { l.xs, l.ys = append(l.xs, x), append(l.ys, y) }

// Len and XY make a line a plotter.XYer.
func (l line) Len() int                { return len(l.xs) }
func (l line) XY(i int) (x, y float64) { return l.xs[i], l.ys[i] }

func (f figure) save(path string) error {
	const panelWidth, legendWidth, height = 290, 95, 230
	canvas := vgsvg.New(vg.Length(len(f.panels))*panelWidth+legendWidth, height)
	whole := draw.New(canvas)
	canvas.SetColor(color.White)
	canvas.Fill(whole.Path())
	tiles := draw.Tiles{Rows: 1, Cols: len(f.panels), PadX: 15, PadTop: 10, PadBottom: 5, PadLeft: 5, PadRight: legendWidth + 10}
	var legend plot.Legend
	for i, p := range f.panels {
		legend = plot.NewLegend()
		drawing, err := p.drawing(&legend)
		if err != nil {
			return err
		}
		drawing.Draw(tiles.At(whole, i, 0))
	}
	legend.Top, legend.Left, legend.Padding = true, true, 3
	legend.Draw(draw.Crop(whole, whole.Size().X-legendWidth, 0, 0, -25))
	var svg bytes.Buffer
	if _, err := canvas.WriteTo(&svg); err != nil {
		return err
	}
	portable := bytes.ReplaceAll(svg.Bytes(), []byte("Liberation Serif"), []byte("Liberation Serif,Times New Roman,serif"))
	return os.WriteFile(path, portable, 0o666)
}

func (p panel) drawing(legend *plot.Legend) (*plot.Plot, error) {
	// The Okabe-Ito colours, which colour-blind readers can tell apart.
	colours := []color.RGBA{{0, 0, 0, 255}, {0, 114, 178, 255}, {230, 159, 0, 255}, {213, 94, 0, 255}, {0, 158, 115, 255}, {204, 121, 167, 255}}
	drawing := plot.New()
	drawing.X.Label.Text, drawing.Title.Text = p.x, p.y
	for _, axis := range []*plot.Axis{&drawing.X, &drawing.Y} {
		axis.Scale, axis.Tick.Marker = plot.LogScale{}, plot.TickerFunc(roundTicks)
	}
	grid := plotter.NewGrid()
	grid.Vertical.Color, grid.Horizontal.Color = color.Gray{225}, color.Gray{225}
	drawing.Add(grid)
	for i, l := range p.lines {
		if l.Len() == 0 {
			continue
		}
		stroke, marks, err := plotter.NewLinePoints(l)
		if err != nil {
			return nil, err
		}
		stroke.Color, marks.Color, marks.Shape = colours[i], colours[i], plotutil.Shape(i)
		drawing.Add(stroke, marks)
		legend.Add(l.name, stroke, marks)
	}
	return drawing, nil
}

// roundTicks marks the powers of ten, and on a short axis their doubles and fivefolds too.
func roundTicks(low, high float64) (ticks []plot.Tick) {
	for power := int(math.Floor(math.Log10(low))); math.Pow10(power) <= high; power++ {
		for _, factor := range []float64{1, 2, 5} {
			if v := factor * math.Pow10(power); low <= v && v <= high && (factor == 1 || high <= 200*low) {
				ticks = append(ticks, plot.Tick{Value: v, Label: shortNumber(v)})
			}
		}
	}
	return ticks
}

func shortNumber(v float64) string {
	suffix := ""
	switch {
	case v >= 1e6:
		v, suffix = v/1e6, "M"
	case v >= 1e3:
		v, suffix = v/1e3, "k"
	}
	return strconv.FormatFloat(v, 'f', -1, 64) + suffix
}

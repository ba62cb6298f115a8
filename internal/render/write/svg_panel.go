package write

import (
	"math"

	"github.com/rectcheck/rectcheck/internal/render/jsonout"
	"github.com/rectcheck/rectcheck/internal/render/scene"
	"github.com/rectcheck/rectcheck/internal/result"
	"github.com/rectcheck/rectcheck/layout"
)

// panel is the part of the picture that shows one top cell.
type panel struct {
	box            result.Box
	left, top      float64
	scaleX, scaleY float64
}

func (p *panel) pixel(at layout.XY) layout.XY {
	hundredths := func(v float64) float64 { return math.Round(100*v) / 100 }
	return layout.XY{X: hundredths(p.left + (at.X-p.box[0])*p.scaleX), Y: hundredths(p.top + (p.box[3]-at.Y)*p.scaleY)}
}

// arrange sets the top cells in a grid, and returns where it ends.
func (d *document) arrange(s *scene.Scene, tops []string, found spread) (panels map[string]*panel, bottom float64) {
	panels = map[string]*panel{}
	columns := int(math.Ceil(math.Sqrt(float64(len(tops)))))
	pitch := float64(svgWidth-2*svgMargin) / float64(columns)
	for i, top := range tops {
		box := extent(s, top, found)
		aspect := d.aspect(box)
		scale := 0.9 * pitch / max((box[2]-box[0])*aspect, (box[3]-box[1])*1.1)
		left := svgMargin + pitch*(float64(i%columns)+0.5) - (box[2]-box[0])*aspect*scale/2
		panels[top] = &panel{box, left, 3.5*svgLine + pitch*float64(i/columns), scale * aspect, scale}
		bottom = max(bottom, math.Ceil(panels[top].top+(box[3]-box[1])*scale)+svgLine)
	}
	return panels, bottom
}

// tracePanels returns the path of the areas and that of the lines for each layer. It leaves out
// ever larger shapes until the rest has few enough points.
func tracePanels(s *scene.Scene, tops []string, panels map[string]*panel) (paths [][2][]byte, thinned bool) {
	for smallest := 0.0; ; smallest = max(0.5, 1.5*smallest) {
		paths, thinned = make([][2][]byte, len(s.Layers)), false
		points := 0
		for _, root := range s.Roots {
			p := panels[root.Top]
			skipped := s.Flatten(root, smallest/p.scaleY, func(layer int, figure *scene.Figure) bool {
				path := &paths[layer][0]
				if figure.Lines {
					path = &paths[layer][1]
				}
				for _, ring := range figure.Rings {
					var traced int
					*path, traced = p.trace(*path, ring, !figure.Lines, 0.3)
					points += traced
				}
				return points <= svgMostPoints
			})
			thinned = thinned || skipped
		}
		if points <= svgMostPoints {
			return paths, thinned
		}
	}
}

// trace appends a ring or a line. Of a long one, it drops the points within detail of the last.
func (p *panel) trace(path []byte, points []layout.XY, closed bool, detail float64) ([]byte, int) {
	const long = 16
	var last layout.XY
	traced, command := 0, byte('M')
	for _, at := range points {
		at = p.pixel(at)
		if traced > 0 && len(points) > long && max(math.Abs(at.X-last.X), math.Abs(at.Y-last.Y)) < detail {
			continue
		}
		path = jsonout.Number(append(jsonout.Number(append(path, command), at.X), ','), at.Y)
		last, command = at, ' '
		traced++
	}
	if closed || traced == 1 {
		path = append(path, 'z')
	}
	return path, traced
}

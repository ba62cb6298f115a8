package write

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"github.com/rectcheck/rectcheck/internal/render/scene"
	"github.com/rectcheck/rectcheck/internal/result"
	"github.com/rectcheck/rectcheck/layout"
)

// backdrop is what the pictures draw behind the findings.
type backdrop struct {
	*scene.Stage
	tops    []string // those to show: "" for a map
	missing []string // what to say about inputs that are not at hand
}

// backdrop prepares the top cells that have findings, or else the first. Of a diff between
// chips it takes only the new one, on which the findings mark what the old one had otherwise.
func (d *document) backdrop(found spread) backdrop {
	tops := slices.Sorted(maps.Keys(found))
	if len(tops) == 0 {
		tops = append(slices.Clone(d.result.Tops), "")[:1]
	}
	b := backdrop{tops: tops}
	files := make([]*layout.File, len(d.result.Inputs))
	for i, input := range d.result.Inputs {
		if d.result.Command == "diff" && !d.isMap() && i < len(files)-1 {
			continue
		}
		if files[i] = input.File; input.File == nil {
			b.missing = append(b.missing, input.Path+" was not at hand, so its shapes are not drawn.")
		}
	}
	var err error
	b.Stage, err = scene.NewStage(d.ctx, files, tops)
	d.fail(err)
	return b
}

// spread is the box around the findings of each top cell.
type spread map[string]result.Box

func (s spread) add(top string, box result.Box) {
	if old, seen := s[top]; seen {
		box = scene.Union(old, box)
	}
	s[top] = box
}

// extent is the box around a top cell's shapes and its findings.
func extent(s *scene.Scene, top string, found spread) result.Box {
	box, seen := found[top]
	if !seen {
		box = scene.Nowhere()
	}
	for _, root := range s.Roots {
		if root.Top == top {
			box = scene.Union(box, s.Bounds(root))
		}
	}
	if box[0] > box[2] {
		return result.Box{0, 0, 1, 1}
	}
	if scene.Size(box) == 0 {
		return result.Box{box[0] - 1, box[1] - 1, box[2] + 1, box[3] + 1}
	}
	return box
}

// aspect is how long a unit of x is beside one of y: less than 1 for degrees off the equator.
func (d *document) aspect(box result.Box) float64 {
	if !d.result.CRS.Degrees {
		return 1
	}
	return math.Round(1000*max(0.2, math.Cos((box[1]+box[3])/2*math.Pi/180))) / 1000
}

// drawnLayer is a layer as the pictures show it.
type drawnLayer struct {
	index        int // in the scene
	label, color string
}

// drawnLayers returns the layers that hold shapes, from the bottom up. Red is kept for findings.
func (d *document) drawnLayers(s *scene.Scene) []drawnLayer {
	colors := []string{"#3b82f6", "#14b8a6", "#a78bfa", "#a3a329", "#38bdf8", "#8b98a9", "#65a30d", "#6366f1", "#b08968", "#0e9bb5", "#c084fc", "#4fb286"}
	used := make([]bool, len(s.Layers))
	for _, cell := range s.Cells {
		for _, shapes := range cell.Shapes {
			used[shapes.Layer] = true
		}
	}
	var layers []drawnLayer
	for i, layer := range s.Layers {
		if used[i] {
			layers = append(layers, drawnLayer{index: i, label: d.layerLabel(layer)})
		}
	}
	slices.SortStableFunc(layers, func(a, b drawnLayer) int {
		p, q := s.Layers[a.index], s.Layers[b.index]
		return cmp.Or(cmp.Compare(p.Input, q.Input), cmp.Compare(p.Number, q.Number), cmp.Compare(p.Datatype, q.Datatype))
	})
	for i := range layers {
		layers[i].color = colors[i%len(colors)]
	}
	return layers
}

func (d *document) layerLabel(layer scene.Layer) string {
	label := layer.String()
	if name := cmp.Or(d.result.LayerNames[label], layer.Name); name != "" && name != label {
		label += " " + name
	}
	switch inputs := d.result.Inputs; {
	case len(inputs) < 2, d.result.Command == "diff" && !d.isMap():
		return label
	case d.result.Command == "diff":
		return label + []string{" (old)", " (new)"}[layer.Input]
	default:
		return label + " in " + inputs[layer.Input].Path
	}
}

package nets

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/rectcheck/rectcheck/internal/geom/shape"
	"github.com/rectcheck/rectcheck/internal/geom/tagged"
)

// Antenna limits the ratio of a net's surface on a metal to that on its gates. Lengths are micrometres.
type Antenna struct {
	Gate   Surface `json:"gate"`
	Metal  Surface `json:"metal"`
	Ratio  float64 `json:"ratio"`
	Diodes []Diode `json:"diodes,omitempty"`
}

// Surface is a layer's area and its perimeter, each times a factor.
type Surface struct {
	Layer     int     `json:"layer"`
	Area      float64 `json:"area,omitempty"`
	Perimeter float64 `json:"perimeter,omitempty"`
}

// Diode is a layer of which each µm² on a net raises its limit. With no Raise, any of it lifts the limit.
type Diode struct {
	Layer int     `json:"layer"`
	Raise float64 `json:"raise,omitempty"`
}

// Layers lists the layers that the check measures.
func (a *Antenna) Layers() []int {
	layers := []int{a.Gate.Layer, a.Metal.Layer}
	for _, d := range a.Diodes {
		layers = append(layers, d.Layer)
	}
	return layers
}

// Excess is a net that breaks an antenna rule.
type Excess struct {
	Ratio, Limit float64
	gate, metal  measured
	diodes       []float64
}

type measured struct{ area, perimeter, surface float64 }

func (s Surface) measure(n *Netlist, unit float64) func(net int) measured {
	areas, perimeters := n.Areas(s.Layer), make([]float64, n.Count)
	if s.Perimeter != 0 {
		perimeters = n.Perimeters(s.Layer)
	}
	return func(net int) measured {
		area, perimeter := areas[net]*unit*unit, perimeters[net]*unit
		return measured{area, perimeter, area*s.Area + perimeter*s.Perimeter}
	}
}

// Run returns the nets that break the rule. A database unit is so many micrometres.
func (a *Antenna) Run(n *Netlist, unit float64) map[int32]Excess {
	const noise = 1e-10
	gate, metal := a.Gate.measure(n, unit), a.Metal.measure(n, unit)
	diodes := make([][]float64, len(a.Diodes))
	for i, d := range a.Diodes {
		diodes[i] = n.Areas(d.Layer)
	}
	found := map[int32]Excess{}
	for net := range n.Count {
		x := Excess{Limit: a.Ratio, gate: gate(net), metal: metal(net)}
		protected := x.gate.surface <= 0
		for i, d := range a.Diodes {
			x.Limit += diodes[i][net] * unit * unit * d.Raise
			protected = protected || d.Raise == 0 && diodes[i][net] > 0
		}
		if x.Ratio = x.metal.surface / x.gate.surface; !protected && x.metal.area > 0 && x.Ratio > x.Limit+noise {
			for _, areas := range diodes {
				x.diodes = append(x.diodes, areas[net]*unit*unit)
			}
			found[int32(net)] = x
		}
	}
	return found
}

// Labels returns for each net that breaks the rule a text at the lowest point of its metal, with what was measured.
func (a *Antenna) Labels(n *Netlist, found map[int32]Excess) *shape.Layer {
	var netOf []int32
	metal, _ := n.Tagged(a.Metal.Layer, func(net int32) (tagged.Properties, bool) {
		_, breaks := found[net]
		if breaks {
			netOf = append(netOf, net)
		}
		return nil, breaks
	}).Objects()
	points := map[int32][]shape.Point{}
	for i, p := range metal.Objects(false).Polygons {
		points[netOf[i]] = append(points[netOf[i]], slices.MinFunc(p.Hull, lower))
	}
	var texts []shape.Text
	for _, net := range slices.Sorted(maps.Keys(points)) {
		texts = append(texts, shape.Text{At: slices.MinFunc(points[net], lower), Text: a.describe(found[net])})
	}
	return shape.New(shape.Texts, shape.Objects{Texts: texts})
}

func lower(a, b shape.Point) int { return cmp.Or(cmp.Compare(a.Y, b.Y), cmp.Compare(a.X, b.X)) }

// describe uses the words of KLayout's labels.
func (a *Antenna) describe(x Excess) string {
	text := a.Gate.describe("gate", x.gate) + a.Metal.describe("metal", x.metal)
	var areas, raises []string
	for i, d := range a.Diodes {
		areas, raises = append(areas, fmt.Sprintf("%.15g", x.diodes[i])), append(raises, fmt.Sprintf("%.15g", d.Raise))
	}
	if len(areas) > 0 {
		text += fmt.Sprintf("adiodes: (%s), diode_factors: (%s), ", strings.Join(areas, ","), strings.Join(raises, ","))
	}
	if text += fmt.Sprintf("ratio: %.15g, ", x.Ratio); x.Limit != a.Ratio {
		text += fmt.Sprintf("max_ratio_eff: %.15g, ", x.Limit)
	}
	return text + fmt.Sprintf("max_ratio: %.15g", a.Ratio)
}

func (s Surface) describe(name string, m measured) (text string) {
	if s.Area != 0 {
		text = fmt.Sprintf("a%s: %.15g, ", name, m.area)
	}
	if s.Area == 1 && s.Perimeter == 0 {
		return text
	}
	if s.Area != 0 {
		text += fmt.Sprintf("a%s_factor: %.15g, ", name, s.Area)
	}
	return text + fmt.Sprintf("p%[1]s: %.15[2]g, p%[1]s_factor: %.15[3]g, a%[1]s_eff: %.15[4]g, ",
		name, m.perimeter, s.Perimeter, m.surface)
}

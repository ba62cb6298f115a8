package scripted

import (
	"bytes"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/rectcheck/rectcheck/formats"
	"github.com/rectcheck/rectcheck/internal/base/pool"
	"github.com/rectcheck/rectcheck/internal/chip/hierarchy"
	"github.com/rectcheck/rectcheck/internal/geom/shape"
	"github.com/rectcheck/rectcheck/internal/rules/script"
	"github.com/rectcheck/rectcheck/layout"
)

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func saved(t *testing.T, name, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	must(t, os.WriteFile(path, []byte(text), 0o600))
	return path
}

// batch runs a script as KLayout would, and returns its log.
func batch(t *testing.T, path string, variables map[string]string) (string, error) {
	t.Helper()
	s, err := script.Load(path)
	must(t, err)
	var log bytes.Buffer
	err = pool.Guard(func() error {
		status, err := Batch(t.Context(), s, BatchOptions{Variables: variables, Log: &log, Warn: func(...string) {}})
		if status != 0 {
			return fmt.Errorf("exit status %d", status)
		}
		return err
	})
	return log.String(), err
}

// picture is what each layer of a layout shows when flat. Paths of no width are its edges.
type picture map[string]*sheet

type sheet struct {
	area  shape.Canvas
	edges []shape.Edge
	texts map[shape.Text]bool
}

func pictureOf(t *testing.T, path string) picture {
	t.Helper()
	file, err := formats.Open(t.Context(), path, formats.Options{})
	must(t, err)
	p := picture{}
	for _, top := range file.Chip.Tops() {
		p.add(file.Chip, top, hierarchy.Transform{})
	}
	return p
}

func (p picture) sheet(name string) *sheet {
	if p[name] == nil {
		p[name] = &sheet{texts: map[shape.Text]bool{}}
	}
	return p[name]
}

func (p picture) add(chip *layout.Chip, cell *layout.Cell, t hierarchy.Transform) {
	placed := func(points ...layout.Point) (images []layout.Point) {
		for _, point := range points {
			x, y := t.Point(int64(point.X), int64(point.Y))
			images = append(images, layout.Point{X: int32(x), Y: int32(y)})
		}
		return images
	}
	for _, drawn := range cell.Shapes {
		s := p.sheet(chip.Layers[drawn.Layer].String())
		for _, rect := range drawn.Rects {
			corners := rect.Corners()
			s.area.AddRing(placed(corners[:]...))
		}
		for _, polygon := range drawn.Polygons {
			s.area.AddRing(placed(polygon.Points...))
		}
		for _, path := range drawn.Paths {
			if path.Width != 0 {
				s.area.AddRing(placed(path.Outline()...))
				continue
			}
			ends := placed(path.Points[0], path.Points[len(path.Points)-1])
			slices.SortFunc(ends, shape.ComparePoints)
			s.edges = append(s.edges, shape.Edge{From: ends[0], To: ends[1]})
		}
	}
	for _, label := range cell.Labels {
		p.sheet(chip.Layers[label.Layer].String()).texts[shape.Text{At: placed(label.At)[0], Text: label.Text}] = true
	}
	for i := range cell.Placements {
		child, array := hierarchy.Child{Placement: &cell.Placements[i]}, layout.Array{Columns: 1, Rows: 1}
		if child.Placement.Array != nil {
			array = *child.Placement.Array
		}
		for member := range array.Columns * array.Rows {
			p.add(chip, child.Placement.Cell, t.After(child.Member(member%array.Columns, member/array.Columns)))
		}
	}
}

// differences says for each layer how two layouts differ in their area, their edges or their texts.
func differences(t *testing.T, ours, theirs string) (found []string) {
	t.Helper()
	a, b := pictureOf(t, ours), pictureOf(t, theirs)
	all := maps.Clone(a)
	maps.Copy(all, b)
	for _, name := range slices.Sorted(maps.Keys(all)) {
		one, other := a.sheet(name), b.sheet(name)
		edges := func(s *sheet) *shape.Layer {
			return shape.Merge(shape.New(shape.Edges, shape.Objects{Edges: s.edges}), 1)
		}
		for _, pair := range [][2]*shape.Layer{{one.area.Region(), other.area.Region()}, {edges(one), edges(other)}} {
			for side, word := range []string{"extra", "missing"} {
				if rest := shape.Not(pair[side], pair[1-side]); !rest.Empty() {
					found = append(found, fmt.Sprintf("%s: %s %s: %.150s", name, word, rest.Kind, fmt.Sprint(rest.Objects(true))))
				}
			}
		}
		if !maps.Equal(one.texts, other.texts) {
			found = append(found, fmt.Sprintf("%s: %d texts, want %d others", name, len(one.texts), len(other.texts)))
		}
	}
	return found
}

package scripted

import (
	"fmt"
	"math/rand/v2"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"testing"

	"github.com/rectcheck/rectcheck/formats"
	"github.com/rectcheck/rectcheck/internal/chip/chiptest"
	"github.com/rectcheck/rectcheck/internal/geom/shape"
	"github.com/rectcheck/rectcheck/layout"
)

// TestAgainstKLayout runs each script in testdata/peer through rectcheck and KLayout, on seeded layouts.
// What they draw must be the same, and so must the lines that they print after a "=".
func TestAgainstKLayout(t *testing.T) {
	const klayout = "klayout" // Debian's: 0.30.0 loses shapes under global_transform
	need(t, "ruby")
	need(t, klayout)
	variables := map[string]string{"folder": t.TempDir(), "seeds": "6"}
	for seed := range uint64(6) {
		chip := chiptest.Random(rand.New(rand.NewPCG(seed, 1)), chiptest.Style{Layers: 3, Extent: 60, Shapes: 4, Levels: 2})
		chip.DBU = 0.001
		for i := range chip.Layers {
			chip.Layers[i] = layout.Layer{Number: i + 1}
		}
		for i, cell := range chip.Cells {
			cell.Name = fmt.Sprint("cell", len(chip.Cells)-1-i)
			for _, drawn := range cell.Shapes {
				uncross(drawn.Polygons)
			}
			cell.Labels = []layout.Label{{Layer: 2, At: layout.Point{X: int32(7 * i), Y: 20}, Text: cell.Name}}
		}
		path := filepath.Join(variables["folder"], fmt.Sprintf("%d.gds", seed))
		_, err := formats.WriteFile(t.Context(), path, &layout.File{Chip: chip}, formats.WriteOptions{Top: "cell0"})
		must(t, err)
	}
	scripts, err := filepath.Glob("testdata/peer/*.drc")
	must(t, err)
	for _, path := range scripts {
		t.Run(filepath.Base(path), func(t *testing.T) {
			out := t.TempDir()
			variables["target"] = filepath.Join(out, "theirs.gds")
			args := []string{"-b", "-r", path}
			for name, value := range variables {
				args = append(args, "-rd", name+"="+value)
			}
			theirs, err := exec.CommandContext(t.Context(), klayout, args...).CombinedOutput()
			if err != nil {
				t.Fatalf("KLayout: %v\n%s", err, theirs)
			}
			variables["target"] = filepath.Join(out, "ours.gds")
			ours, err := batch(t, path, variables)
			must(t, err)
			compareLogs(t, ours, string(theirs))
			for _, difference := range differences(t, variables["target"], filepath.Join(out, "theirs.gds")) {
				t.Error(difference)
			}
		})
	}
}

// uncross keeps one loop of each polygon that crosses itself, since KLayout fills those in several ways.
func uncross(polygons []layout.Polygon) {
	for i := range polygons {
		if loops := shape.FillRing(polygons[i].Points).Objects(true).Polygons; len(loops) > 0 {
			polygons[i].Points = loops[0].Hull
		}
	}
}

func compareLogs(t *testing.T, ours, theirs string) {
	lines := regexp.MustCompile(`(?m)^=.*`)
	got, want := lines.FindAllString(ours, -1), lines.FindAllString(theirs, -1)
	if len(got) != len(want) || len(want) == 0 {
		t.Fatalf("%d lines of results, want %d and at least one", len(got), len(want))
	}
	for i, line := range slices.All(got) {
		if line != want[i] {
			t.Errorf(" got %s\nwant %s", line, want[i])
		}
	}
}

func need(t *testing.T, program string) {
	t.Helper()
	if _, err := exec.LookPath(program); err != nil {
		t.Skip(program + " is not installed")
	}
}

package formats_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"log"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/rectcheck/rectcheck/formats"
	"github.com/rectcheck/rectcheck/formats/internal/chiptest"
	"github.com/rectcheck/rectcheck/layout"
)

func convert(t *testing.T, content string, opts formats.WriteOptions) (written string, changes []string, err error) {
	t.Helper()
	var out strings.Builder
	changes, err = formats.Write(t.Context(), &out, chiptest.Read(t, content), opts)
	return out.String(), changes, err
}

func TestWriteFileGoesByExtension(t *testing.T) {
	for name, format := range map[string]string{"a.GDS": "gds", "a.gds.gz": "gds", "a.txt": "gds-text", "a.lay.zst": "lay"} {
		path := filepath.Join(t.TempDir(), name)
		changes, err := formats.WriteFile(t.Context(), path, chiptest.Read(t, chiptest.Sample), formats.WriteOptions{})
		if err != nil || changes != nil {
			t.Fatal(changes, err)
		}
		file, err := formats.Open(t.Context(), path, formats.Options{})
		if err != nil || file.Format != format || chiptest.Write(t, file, "lay") != chiptest.Sample {
			t.Errorf("%s does not read back: %v", name, err)
		}
	}
}

func TestFailedWriteKeepsTheOldFile(t *testing.T) {
	path := filepath.Join(t.TempDir(), "a.gds")
	if err := os.WriteFile(path, []byte("old"), 0o600); err != nil {
		t.Fatal(err)
	}
	_, err := formats.WriteFile(t.Context(), path, chiptest.Read(t, `label a 0 0 "\x00"`), formats.WriteOptions{})
	if kept, _ := os.ReadFile(path); !errors.Is(err, formats.ErrUnsupported) || string(kept) != "old" {
		t.Errorf("got %v and %q", err, kept)
	}
	reader, closed := io.Pipe()
	_ = reader.Close()
	for _, format := range []string{"gds", "gds-text", "lay", "geojson"} {
		if _, err := formats.Write(t.Context(), closed, chiptest.Read(t, chiptest.Sample), formats.WriteOptions{Format: format}); !errors.Is(err, io.ErrClosedPipe) {
			t.Errorf("%s to a closed pipe gave %v", format, err)
		}
	}
}

func TestWriteSaysWhatChanged(t *testing.T) {
	written, changes, err := convert(t, "layer m 1/0\nrect m 0 0 1 1\npath poly 1 0 0 round extend 1 2", formats.WriteOptions{Format: "gds-text"})
	want := []string{"dropped the name of a layer", "wrote a path with elliptical ends as a polygon", `wrote layer "poly" as 2/0`}
	if err != nil || !slices.Equal(changes, want) {
		t.Errorf("got %q, %v", changes, err)
	}
	written = strings.ReplaceAll(written, "ENDEL", "PROPATTR 1\nPROPVALUE x\nENDEL")
	if _, changes, _ = convert(t, written, formats.WriteOptions{Format: "lay"}); !slices.Equal(changes, []string{"dropped a property (2 times)"}) {
		t.Errorf("got %q", changes)
	}
}

func TestWriteChoosesAndSorts(t *testing.T) {
	const a, b = "cell a\nrect 1 5 5 6 6\nrect 2 0 0 1 1\nrect 1 0 0 1 1\npoly 1 1 0 0 0 0 1\nend\n", "cell b\nref a 9 0\nref a 1 0\nend\n"
	written, _, err := convert(t, b+"cell other\nend\n"+a, formats.WriteOptions{Format: "lay", Sort: true, Top: "b", Layers: []string{"1/0"}})
	if err != nil {
		t.Fatal(err)
	}
	chiptest.Holds(t, written, "cell a; rect 1/0 0 0 1 1; rect 1/0 5 5 6 6; poly 1/0 0 0 0 1 1 0; cell b; ref a 1 0; ref a 9 0")
}

func TestChipToFeaturesAndBack(t *testing.T) {
	const content = "cell a\nrect 1/0 0 0 2 1\nlabel 2/0 1 0 in\nend\narray a 10 0 2 1 5 0 0 0 rotate 90 mirror\npath m 0.002 0 0 0 0.145"
	written, changes, err := convert(t, content, formats.WriteOptions{Format: "geojson"})
	if err != nil || len(changes) != 2 {
		t.Fatal(changes, err)
	}
	chiptest.Holds(t, written, `cell TOP; rect m -0.001 0 0.001 0.145; rect 1/0 10 0 11 2; rect 1/0 15 0 16 2; label 2/0 10 1 "in"; label 2/0 15 1 "in"`)
	if _, _, err := convert(t, "cell a\nend\ncell b\nend", formats.WriteOptions{Format: "geojson"}); !errors.Is(err, layout.ErrSeveralTops) {
		t.Errorf("two top cells gave %v", err)
	}
}

func TestHolesSurviveAChip(t *testing.T) {
	const table = "wkt\n\"POLYGON ((0 0, 900 0, 900 900, 0 900, 0 0), (1 1, 2 1, 2 2.0005, 1 2.0005, 1 1))\"\n"
	chip, _, err := convert(t, table, formats.WriteOptions{Format: "gds"})
	if err != nil {
		t.Fatal(err)
	}
	polygons := chiptest.Read(t, chiptest.Write(t, chiptest.Read(t, chip), "geojson")).Map.Tables[0].Features[0].Polygons
	if len(polygons) != 1 || len(polygons[0]) != 2 || !slices.Contains(polygons[0][1], layout.XY{X: 2, Y: 2.0005}) {
		t.Errorf("got %v", polygons)
	}
}

func TestMapsOfTheEarthStayMaps(t *testing.T) {
	const content = `{"type": "Feature", "properties": {"n": 9007199254740993}, "geometry": {"type": "Point", "coordinates": [1, 2]}}`
	if _, _, err := convert(t, content, formats.WriteOptions{Format: "gds"}); !errors.Is(err, formats.ErrUnsupported) {
		t.Errorf("got %v", err)
	}
	if written, _, err := convert(t, content, formats.WriteOptions{Format: "geojson"}); !strings.Contains(written, "9007199254740993") {
		t.Errorf("got %s, %v", written, err)
	}
}

func ExampleWrite() {
	ctx := context.Background()
	file, err := formats.Read(ctx, strings.NewReader("RECT met1 2 1 0 0"), "typed", formats.Options{})
	if err != nil {
		log.Fatal(err)
	}
	if _, err := formats.Write(ctx, os.Stdout, file, formats.WriteOptions{Format: "lay"}); err != nil {
		log.Fatal(err)
	}
	// Output:
	// version 1
	// dbu 0.001
	//
	// rect met1  0 0  2 1
}

func ExampleError() {
	_, err := formats.Read(context.Background(), strings.NewReader("\nref pad 0 0"), "chip.lay", formats.Options{})
	if e, ok := errors.AsType[*formats.Error](err); ok {
		fmt.Println(e.Path, e.Line, errors.Is(err, formats.ErrUndefinedCell))
	}
	// Output: chip.lay 2 true
}

func ExampleOpen() {
	file, err := formats.Open(context.Background(), "../testdata/chip.lay", formats.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(file.Format, file.Chip.DBU, len(file.Chip.Tops()))
	// Output: lay 0.001 1
}

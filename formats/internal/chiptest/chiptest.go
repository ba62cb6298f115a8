// Package chiptest holds what the tests of the chip formats share.
package chiptest

import (
	"bytes"
	"errors"
	"strings"
	"testing"

	"github.com/rectcheck/rectcheck/formats"
	"github.com/rectcheck/rectcheck/internal/chip/extent"
	"github.com/rectcheck/rectcheck/layout"
)

// Sample uses all that the model has, spelled as it is written.
const Sample = `version 1
dbu 0.0005

cell "pad #1"
  rect 1/0  0 0  2 2.5
  poly 1/0  0 0  3 0  3 1  1 1  1 3  0 3
  path 2/5 0.14  0 0  5 0  5 5
  path 2/5 0.1405  0 0  5 5 square
  path 2/5 0.2  0 0  -5 0 round
  path 2/5 0.2  0 0  0 5 extend -0.05 0.3
  label 3/0  1 1  "V\"DD µ"
end

cell top
  ref "pad #1"  10 0 rotate 90 mirror
  ref "pad #1"  -10 0.5 rotate 33.3 scale 1.5
  array "pad #1"  0 20  4 2  5.000125 1  -1 5 rotate 180
end
`

// Read reads content that must be sound.
func Read(t testing.TB, content string) *layout.File {
	t.Helper()
	file, err := formats.Read(t.Context(), strings.NewReader(content), "test", formats.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return file
}

// Write returns a file in a format.
func Write(t testing.TB, file *layout.File, format string) string {
	t.Helper()
	var out strings.Builder
	if _, err := formats.Write(t.Context(), &out, file, formats.WriteOptions{Format: format}); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

// Holds checks content against statements of the text layout format, which semicolons part.
// The version, the unit and the ends of cells are left out.
func Holds(t testing.TB, content, want string) {
	t.Helper()
	var got []string
	for _, line := range strings.Split(Write(t, Read(t, content), "lay"), "\n")[2:] {
		if line != "" && line != "end" {
			got = append(got, strings.Join(strings.Fields(line), " "))
		}
	}
	if all := strings.Join(got, "; "); all != want {
		t.Errorf("got  %s\nwant %s", all, want)
	}
}

// Refused checks that content gets an error of a kind, whose message has the given part.
func Refused(t testing.TB, content string, opts formats.Options, kind error, part string) {
	t.Helper()
	_, err := formats.Read(t.Context(), strings.NewReader(content), "test", opts)
	if !errors.Is(err, kind) || !strings.HasPrefix(err.Error(), "test:") || !strings.Contains(err.Error(), part) {
		t.Errorf("got %v, want a %q with %q", err, kind, part)
	}
}

// Survives checks that any data is either refused in good order, or read as a chip that can be
// measured, and written so that it reads back the same.
func Survives(t *testing.T, data []byte) {
	opts := formats.Options{AllowUndefined: true, Limits: formats.Limits{Bytes: 1 << 18, Shapes: 1 << 20}}
	file, err := formats.Read(t.Context(), bytes.NewReader(data), "test", opts)
	if _, ok := errors.AsType[*formats.Error](err); err != nil && !ok {
		t.Fatalf("the error %v is no *formats.Error", err)
	}
	if err != nil || file.Chip == nil {
		return
	}
	for _, top := range file.Chip.Tops() {
		if _, err := extent.New(file.Chip).Layers(t.Context(), top); err != nil {
			return
		}
	}
	for _, format := range []string{"lay", "gds", "gds-text"} {
		var first strings.Builder
		if _, err := formats.Write(t.Context(), &first, file, formats.WriteOptions{Format: format}); err != nil {
			if format == "lay" || !errors.Is(err, formats.ErrUnsupported) {
				t.Fatal(err)
			}
			continue
		}
		again, err := formats.Read(t.Context(), strings.NewReader(first.String()), format, opts)
		if err != nil {
			t.Fatalf("%v in\n%q", err, first.String())
		}
		if before, after := shapeCount(file), shapeCount(again); before != after {
			t.Fatalf("%d shapes and labels became %d in %s", before, after, format)
		}
	}
}

func shapeCount(file *layout.File) (count int) {
	for _, cell := range file.Chip.Cells {
		count += len(cell.Labels)
		for _, s := range cell.Shapes {
			count += len(s.Rects) + len(s.Polygons) + len(s.Paths)
		}
	}
	return count
}

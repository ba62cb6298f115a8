package gds_test

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/rectcheck/rectcheck/formats"
	"github.com/rectcheck/rectcheck/formats/internal/gds"
	"github.com/rectcheck/rectcheck/layout"
)

// decoy is a polygon whose coordinates spell an ENDEL and a BOX.
var decoy = element(gds.Boundary, rec(gds.Layer, 1), coded(gds.XY, gds.Int32,
	rec(gds.EndEl)+rec(gds.Box)+rec(gds.Layer, 1)+rec(gds.BoxType, 0)+rec(gds.XY, 0, 0, 5, 5)))

// randomElement places only cells below the given number. One in about oddOneIn is of a kind that spoils a stretch.
func randomElement(random *rand.Rand, cells, oddOneIn int) string {
	layer, x, y := rec(gds.Layer, random.IntN(1+random.IntN(50))), random.IntN(99), random.IntN(99)
	if random.IntN(oddOneIn) == 0 {
		return []string{
			decoy,
			element(gds.Boundary, layer, rec(gds.XY, x, y)),
			element(gds.Path, layer, rec(gds.Width, -4), rec(gds.XY, 0, 0, x, y)),
		}[random.IntN(3)]
	}
	name := rec(gds.SName, fmt.Sprint("c", random.IntN(max(cells, 1))))
	switch kind := random.IntN(9); {
	case kind == 0 && cells > 0:
		return element(gds.SRef, name, rec(gds.Mag, 2.0), rec(gds.XY, x, y))
	case kind == 1 && cells > 0:
		return element(gds.ARef, name, rec(gds.ColRow, 2, 1), rec(gds.XY, x, y, x+8, y, x, y))
	case kind == 2:
		return element(gds.Path, layer, rec(gds.Width, x), rec(gds.XY, 0, 0, 9, y))
	case kind == 3:
		return element(gds.Text, layer, rec(gds.XY, x, y), rec(gds.String, fmt.Sprint(x)))
	case kind == 4:
		return element(gds.Boundary, layer, rec(gds.XY, -1, 0, x, 0, 0, y+1), rec(gds.PropAttr, 1), rec(gds.PropValue, "v"))
	}
	return element(gds.Boundary, layer, rec(gds.Datatype, 0), rec(gds.XY, -1, -1, x, -1, x, y, -1, y, -1, -1))
}

func TestParsingAheadChangesNothing(t *testing.T) {
	path := filepath.Join(t.TempDir(), "a.gds")
	for seed := range 24 {
		random := rand.New(rand.NewPCG(uint64(seed), 2))
		var cells []string
		for _, size := range []int{0, 1, 3, 9000, 2, 0, 700, 15000, 40} {
			elements := make([]string, size)
			for i := range elements {
				elements[i] = randomElement(random, min(len(cells), 4), []int{5, 5000, 1e9}[seed%3])
			}
			if size == 700 {
				elements[0] = decoy
			}
			cells = append(cells, cell(fmt.Sprint("c", len(cells)), elements...))
		}
		content, options := []byte(library(cells...)), formats.Options{}
		switch seed % 4 {
		case 1:
			options.Layers = func(l layout.Layer) bool { return l.Number%2 == 0 }
		case 2:
			for range 3 {
				content[random.IntN(len(content))] ^= 1 << random.IntN(8)
			}
		}
		if err := os.WriteFile(path, content, 0o600); err != nil {
			t.Fatal(err)
		}
		options.Jobs = 1
		want, wantErr := formats.Open(t.Context(), path, options)
		if wantErr != nil && seed%4 != 2 {
			t.Fatal(wantErr)
		}
		options.Jobs = 3
		if got, err := formats.Open(t.Context(), path, options); fmt.Sprint(err) != fmt.Sprint(wantErr) || !reflect.DeepEqual(got, want) {
			t.Errorf("seed %d: three jobs read another file than one; the errors are %v and %v", seed, err, wantErr)
		}
	}
}

func TestAllButTheFirstElementOfALargeCellIsParsedAhead(t *testing.T) {
	one := ref("b")
	content := library(cell("a", strings.Repeat(one, 1000)), cell("b", one, one), cell("c", strings.Repeat(one, 500)))
	for cut, want := range map[int]int{0: 1498, 9: 1497, len(content) - 2: 0} {
		if got := gds.ParsedAhead([]byte(content[:len(content)-cut])); got != want*len(one) {
			t.Errorf("without the last %d bytes, %d bytes are parsed ahead, want %d elements of %d", cut, got, want, len(one))
		}
	}
}

func TestAStretchCannotHideAMissingEndOfElement(t *testing.T) {
	unfinished := rec(gds.Boundary) + rec(gds.Layer, 1) + coded(gds.XY, gds.Int32, "\x00\x00\x00\x00"+rec(gds.EndEl))
	path, content := filepath.Join(t.TempDir(), "a.gds"), library(cell("a", unfinished, strings.Repeat(ref("b"), 1000)), cell("b"))
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	if _, err := formats.Open(t.Context(), path, formats.Options{Jobs: 2}); !strings.Contains(fmt.Sprint(err), "SREF is out of place") {
		t.Errorf("got %v", err)
	}
}

package oasis_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/rectcheck/rectcheck/formats"
	"github.com/rectcheck/rectcheck/internal/base/input"
)

func propertiesOfRects(t *testing.T, content string) (found []string, err error) {
	t.Helper()
	properties := input.Properties{}
	read, err := formats.Read(properties.Into(t.Context()), strings.NewReader(content), "test", formats.Options{})
	if err != nil {
		return nil, err
	}
	for _, element := range read.Chip.Cells[0].Shapes[0].RectLines {
		found = append(found, fmt.Sprint(properties[element]))
	}
	return found, nil
}

func TestProperties(t *testing.T) {
	square := record(20, 0xc3, 1, 0, 1)
	found, err := propertiesOfRects(t, inCell(
		record(28, 0x14, "of the cell", 8, 1),
		square, record(28, 0x14, "net", 10, "vdd"), record(28, 0x16, 0, 9, signed(-4)), // a name that comes later
		square,
		dot(2, 0, 5), compressed(code(29)), // the last property again
		square, record(28, 0x25, "S_GDS_PROPERTY", 8, 17, 13, 0), record(28, 0x24, "list", 1.5, 10, "x"),
		square, record(28, 0x04, "flag"),
		7, "level", 9, "gnd"))
	want := `[{net vdd} {level -4}]; []; [{level -4}]; [{level -4}]; [{17 gnd} {list {1.5, "x"}}]; [{flag <nil>}]`
	if got := strings.Join(found, "; "); err != nil || got != want {
		t.Errorf("got %s, %v", got, err)
	}
	for _, broken := range []raw{record(28, 0x06, 3), record(28, 0x14, "p", 13, 3), code(29)} {
		if _, err := propertiesOfRects(t, inCell(square, broken)); !errors.Is(err, formats.ErrMalformed) {
			t.Errorf("%q gives %v", broken, err)
		}
	}
}

package scripted

import (
	"strings"
	"testing"
)

// The foundries' scripts rely on these answers of KLayout.
func TestSelfSeparationAndStraddledCovering(t *testing.T) {
	log, err := batch(t, saved(t, "oddities.drc", `
source(RBA::Layout.new.tap { |layout| layout.create_cell('top') })
def boxes(*corners)
  corners.each_with_object(polygon_layer) { |four, layer| layer.insert(box(*four.map(&:to_f))) }
end
two = boxes([0, 0, 10, 10], [11, 0, 21, 10]).merged
inner = boxes([1, 1, 2, 2], [12, 1, 13, 2], [20, 4, 22, 5])
puts [two.separation(two, 2.0).count, two.covering(inner).bbox.left, two.not_covering(inner).bbox.left].inspect
`), nil)
	must(t, err)
	if want := "[1, 0.0, 11.0]"; !strings.Contains(log, want) {
		t.Errorf("got %q, want %s", log, want)
	}
}

func TestDeepRejectsOddPolygons(t *testing.T) {
	skipWithoutRuby(t)
	chip := saved(t, "chip.txt", "HEADER 600\nBGNLIB\nUNITS 0.001 1e-9\nBGNSTR\nSTRNAME top\n"+
		"BOUNDARY\nLAYER 1\nXY 0 0 0 9 4 9 4 4 9 4 9 0 0 0\nENDEL\n"+
		"BOUNDARY\nLAYER 2\nXY 0 0 0 9 20 0 20 30 0 0\nENDEL\nENDSTR\nENDLIB\n")
	path := saved(t, "odd.drc",
		"source($chip); input(2); deep; input(2); deep_reject_odd_polygons(true); input(1)\ninput(2)")
	_, err := batch(t, path, map[string]string{"chip": chip})
	if err == nil || !strings.Contains(err.Error(), "odd.drc:2") || !strings.Contains(err.Error(), "in cell top") {
		t.Errorf("got %v", err)
	}
}

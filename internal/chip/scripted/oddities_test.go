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

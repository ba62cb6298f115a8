package scripted

import (
	"strings"
	"testing"
)

// The answers are KLayout's. Its first edge of a pair is the first in the outline; shrinking leaves corners
// apart; and short diagonals are never nearer for rounding.
func TestOrderOfPairsShrunkCornersAndShortDiagonals(t *testing.T) {
	log, err := batch(t, saved(t, "corners.drc", `
source(RBA::Layout.new.tap { |layout| layout.create_cell('top') })
def boxes(*corners)
  corners.each_with_object(polygon_layer) { |four, layer| layer.insert(box(*four.map(&:to_f))) }
end
def diagonal(*ends)
  edge_layer.insert(edge(*ends))
end
step = boxes([4, 0, 8, 2], [0, 1, 4, 2]).merged
narrow = step.width(2.5, projection).with_length(2.5, nil, both)
ends = step.edges.with_length(nil, 1.5).interacting(narrow.first_edges).interacting(narrow.second_edges).not(narrow.edges)
puts "steps #{boxes([4.1, 0.2, 5, 0.8]).edges.enclosed(ends, 0.2, projection).count}"
shrunk = boxes([0, 0, 10, 10], [8, 8, 20, 20]).sized(-1.0)
puts "shrunk #{[shrunk.extents.area, shrunk.with_area(nil, 70.0).count, shrunk.width(0.5).count]}"
near, far = diagonal(0.055, 0.055, 0.0, 0.0), diagonal(1.769, -1.769, 1.824, -1.714)
puts "diagonals #{[2.501, 2.502].map { |limit| near.separation(far, limit).count }}"
flush = boxes([0, 0, 2, 2]).enclosed(boxes([-1, -1, 3, 2]), 0.1, projection, angle_limit(180))
puts "listed #{flush.data.each.map { |pair| pair.first.d.to_s }}"
`), nil)
	must(t, err)
	for _, want := range []string{
		"steps 1", "shrunk [164.0, 1, 0]", "diagonals [0, 1]", `listed ["0,100", "2000,0", "0,-100"]`,
	} {
		if !strings.Contains(log, want) {
			t.Errorf("got %q, want %s", log, want)
		}
	}
}

# frozen_string_literal: true

# A layer of random boxes, on a grid of 5 units.
def boxes(random, count, most)
  polygon_layer.tap do |layer|
    count.times do
      x, y = Array.new(2) { random.rand(60) * 5 }
      layer.data.insert(RBA::Box.new(x, y, x + 5 + (random.rand(most) * 5), y + 5 + (random.rand(most) * 5)))
    end
  end
end

# Raises unless two layers show the same, and returns whether they show anything.
def same(what, got, want)
  got, want = [got, want].map { |layer| layer.edge_pairs? ? layer.extents(1) : layer }
  raise "#{what}: extra #{(got - want).data}, missing #{(want - got).data}" unless (got ^ want).is_empty?

  !got.is_empty?
end

# A layer of polygons, each a list of coordinates. Four are the corners of a box.
def drawn(*rings)
  rings.each_with_object(polygon_layer) do |ring, layer|
    ring = ring.values_at(0, 1, 0, 3, 2, 3, 2, 1) if ring.size == 4
    layer.data.insert(RBA::Polygon.new(ring.each_slice(2).map { |x, y| RBA::Point.new(x, y) }))
  end
end

# Raises unless a layer holds the objects that a text lists.
def holds(layer, want)
  got = (layer.is_a?(DRC::DRCLayer) ? layer.data : layer).map(&:to_s).sort.join(' ')
  raise "got #{got}" unless got == want
end

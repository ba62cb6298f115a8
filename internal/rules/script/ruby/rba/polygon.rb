# frozen_string_literal: true

module RBA
  # A clockwise hull with anticlockwise holes. Each ring starts at its lowest point.
  class AnyPolygon < Geometry
    # Lists of [x, y], the hull first. They are replaced, never changed.
    attr_reader :rings #: Array[Array[Array[Numeric]]]

    class << self
      #: (Hash[Symbol, untyped]) -> AnyPolygon
      def from_go(fields)
        hull = fields[:Hull].map(&:values)
        return new.take_rings([hull, *fields[:Holes].map { |ring| ring.map(&:values) }]) if fields[:Holes]&.any?

        allocate.keep([hull.rotate(hull.index(hull.min_by(&:reverse)))])
      end

      #: (AnyBox, Integer) -> AnyPolygon
      def ellipse(box, corners)
        points = Array.new(corners) do |i|
          angle = 2 * Math::PI * i / corners
          kin(:Point).new((box.left + box.right - (box.width * Math.cos(angle))) / 2,
                          (box.bottom + box.top + (box.height * Math.sin(angle))) / 2)
        end
        new(points)
      end
    end

    # Takes nothing, a polygon, a box, or points and whether to keep those that make no corner.
    #: (?untyped, ?bool) -> void
    def initialize(outline = [], raw = false)
      super()
      @rings = [[]]
      case outline
      when self.class then keep(outline.rings)
      when AnyPolygon then take_rings(outline.rings)
      when AnyBox then take_rings([outline.empty? ? [] : outline.corners])
      else assign_hull(outline, raw)
      end
    end

    # Takes rings that are in order already.
    #: (Array[Array[Array[Numeric]]]) -> self
    def keep(rings)
      @rings = rings
      self
    end

    #: (?Float) -> AnyPolygon
    def to_dtype(dbu = 1.0)
      dbu = dbu.to_f
      kin(family, false).allocate.keep(rings.map { |ring| ring.map { |x, y| [x * dbu, y * dbu] } })
    end

    #: (Array[Array[Array[Numeric]]]) -> self
    def take_rings(rings)
      hull, *holes = rings.each_with_index.map { |ring, at| oriented(ring, at.zero?) }
      @rings = [hull, *holes.sort_by { |ring| [ring.size, ring.flat_map(&:reverse)] }]
      self
    end

    #: (Array[Place], ?bool) -> void
    def assign_hull(points, raw = false)
      take_rings([ring_of(points, raw), *rings.drop(1)])
    end
    alias hull= assign_hull
    alias points= assign_hull

    #: (Array[Place] | AnyBox, ?bool) -> void
    def insert_hole(outline, raw = false)
      take_rings([*rings, outline.is_a?(AnyBox) ? outline.corners : ring_of(outline, raw)])
    end

    alias fields rings

    #: (bool, Numeric, bool) { (Numeric, Numeric) -> Array[Numeric] } -> AnyPolygon
    def rebuilt(whole, _scale, _mirrors, &block)
      kin(family, whole).new.take_rings(rings.map { |ring| ring.map { |x, y| block.call(x, y) } })
    end

    #: () -> Hash[Symbol, untyped]
    def for_go
      hull, *holes = rings.map { |ring| ring.map { |x, y| { X: x, Y: y } } }
      { Hull: hull, Holes: holes }
    end

    { holes: -> { rings.size - 1 }, num_points: -> { rings.sum(&:size) }, num_points_hull: -> { rings[0].size },
      num_points_hole: ->(hole) { rings[hole + 1].size }, point_hull: ->(at) { point(*rings[0][at]) },
      point_hole: ->(hole, at) { point(*rings[hole + 1][at]) }, bbox: -> { kin(:Box).around(rings[0]) },
      area2: -> { rings.sum { |ring| twice_area(ring) } }, area: -> { area2 / 2 }, is_empty?: -> { rings[0].empty? },
      perimeter: -> { self.class.coordinate(each_edge.sum { |edge| edge.d.abs }) },
      is_box?: -> { num_points == 4 && is_rectilinear? },
      is_rectilinear?: -> { each_edge.all? { |edge| edge.dx_abs < FUZZ || edge.dy_abs < FUZZ } },
      is_halfmanhattan?: -> { each_edge.all? { |e| [e.dx_abs, e.dy_abs, (e.dx_abs - e.dy_abs).abs].min < FUZZ } },
      is_convex?: -> { holes.zero? && turns(rings[0]).none?(&:positive?) },
      to_s: -> { "(#{rings.map { |ring| ring.map { |place| written(place) }.join(';') }.join('/')})" } }
      .each { |name, work| define_method(name, &work) }

    #: (Integer) ?{ (Place) -> void } -> untyped
    def each_point_hole(hole, &block)
      rings[hole + 1].map { |x, y| kin(:Point).new(x, y) }.each(&block)
    end

    #: () ?{ (Place) -> void } -> untyped
    def each_point_hull(&block)
      each_point_hole(-1, &block)
    end

    #: (?Integer) ?{ (AnyEdge) -> void } -> untyped
    def each_edge(only = nil, &block)
      sides = (only ? [rings[only]] : rings).flat_map { |ring| ring.zip(ring.rotate) }
      sides.map { |from, to| kin(:Edge).new(*from, *to) }.each(&block)
    end

    # The border counts.
    #: (Place) -> bool
    def inside?(place)
      each_edge.any? { |edge| edge.contains?(place) } || each_edge.sum { |edge| winding(edge, place) } != 0
    end

    private

    #: (Array[Place], bool) -> Array[Array[Numeric]]
    def ring_of(points, raw)
      ring = points.map { |place| kin(:Point).new(place).fields }
      return ring if raw || !whole?

      ring = ring.reject.with_index { |place, at| place == ring[at - 1] }
      corners = ring.reject.with_index do |place, at|
        shortcut = Edge.new(*ring[at - 1], *ring[(at + 1) % ring.size])
        shortcut.side_of(Point.new(*place)).zero? && shortcut.contains_excl?(Point.new(*place))
      end
      corners.size < 3 ? [] : corners
    end

    #: (Array[Array[Numeric]], bool) -> Array[Array[Numeric]]
    def oriented(ring, clockwise)
      ring = ring.map { |x, y| [self.class.coordinate(x), self.class.coordinate(y)] }
      ring.reverse! if (twice_area(ring) <=> 0) == (clockwise ? -1 : 1)
      ring.rotate(ring.each_index.min_by { |at| ring[at].reverse } || 0)
    end

    # Positive for a clockwise ring.
    #: (Array[Array[Numeric]]) -> Numeric
    def twice_area(ring)
      ring.each_with_index.sum { |(x, y), at| (x * ring[at - 1][1]) - (y * ring[at - 1][0]) }
    end

    #: (Array[Array[Numeric]]) -> Array[Numeric]
    def turns(ring)
      ring.each_index.map { |at| kin(:Edge).new(*ring[at - 2], *ring[at - 1]).side_of(kin(:Point).new(*ring[at])) }
    end

    #: (AnyEdge, Place) -> Integer
    def winding(edge, place)
      way = (edge.y2 > place.y ? 1 : 0) - (edge.y1 > place.y ? 1 : 0)
      way == edge.side_of(place) ? way : 0
    end
  end

  # A polygon that may have holes.
  class HoledPolygon < AnyPolygon
    twins :Polygon
  end

  # A polygon of one ring.
  class PlainPolygon < AnyPolygon
    twins :SimplePolygon
    alias each_point each_point_hull
  end
end

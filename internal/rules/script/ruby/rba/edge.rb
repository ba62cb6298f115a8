# frozen_string_literal: true

module RBA
  # A directed line between two points.
  class AnyEdge < Geometry
    twins :Edge

    attr_accessor :p1, :p2 #: Place

    #: (Hash[Symbol, untyped]) -> AnyEdge
    def self.from_go(fields)
      new(*fields[:From].values, *fields[:To].values)
    end

    # Takes nothing, an edge, two points, a point and a vector, or four coordinates.
    #: (*untyped) -> void
    def initialize(*arguments)
      super()
      return if copied?(arguments[0])

      arguments[1] += arguments[0] if arguments[1].is_a?(AnyVector)
      numbers = arguments.flat_map { |part| part.is_a?(Place) ? part.fields : part }
      numbers = [0, 0, 0, 0] if arguments.empty?
      raise ArgumentError, 'an edge needs four coordinates' if numbers.size != 4

      @p1 = point(numbers[0], numbers[1])
      @p2 = point(numbers[2], numbers[3])
    end

    #: () -> Array[Numeric]
    def fields
      [y1, x1, y2, x2]
    end

    #: (bool, Numeric, bool) { (Numeric, Numeric) -> Array[Numeric] } -> AnyEdge
    def rebuilt(whole, _scale, mirrors)
      ends = [yield(x1, y1), yield(x2, y2)]
      kin(:Edge, whole).new(*(mirrors ? ends.reverse : ends).flatten)
    end

    #: () -> Hash[Symbol, untyped]
    def for_go
      { From: { X: x1, Y: y1 }, To: { X: x2, Y: y2 } }
    end

    { x1: -> { p1.x }, y1: -> { p1.y }, x2: -> { p2.x }, y2: -> { p2.y }, dx: -> { x2 - x1 }, dy: -> { y2 - y1 },
      dx_abs: -> { dx.abs }, dy_abs: -> { dy.abs }, d: -> { p2 - p1 }, length: -> { self.class.coordinate(d.abs) },
      sq_length: -> { d.sprod(d) }, ortho_length: -> { dx.abs + dy.abs }, bbox: -> { kin(:Box).new(p1, p2) },
      is_degenerate?: -> { p1 == p2 }, swapped_points: -> { self.class.new(p2, p1) },
      swap_points: -> { assign(swapped_points) }, to_s: -> { "(#{p1};#{p2})" } }.each do |name, work|
      define_method(name, &work)
    end

    # 1 for a point on the left, -1 on the right and 0 on the line.
    #: (Place) -> Integer
    def side_of(place)
      d.vprod_sign(place - p1)
    end

    # From the line through the edge. It is negative on the right.
    #: (Place) -> Numeric
    def distance(place)
      is_degenerate? ? 0 : self.class.coordinate(d.vprod(place - p1).fdiv(length))
    end

    #: (Place) -> Numeric
    def distance_abs(place)
      distance(place).abs
    end

    #: (Place) -> bool
    def contains?(place)
      return p1 == place if is_degenerate?

      on_line?(place) && d.sprod_sign(place - p1) >= 0 && d.sprod_sign(place - p2) <= 0
    end

    #: (Place) -> bool
    def contains_excl?(place)
      contains?(place) && place != p1 && place != p2
    end

    #: (AnyEdge) -> bool
    def is_parallel?(other)
      d.vprod_sign(other.d).zero?
    end

    # Whether the two share more than a point.
    #: (AnyEdge) -> bool
    def coincident?(other)
      return false if is_degenerate? || other.is_degenerate? || !on_line?(other.p1) || !on_line?(other.p2)

      low, high = [other.p1, other.p2].minmax_by { |place| d.sprod(place - p1) }
      d.sprod_sign(high - p1).positive? && d.sprod_sign(low - p2).negative?
    end

    # Whether the other edge meets the line through this one.
    #: (AnyEdge) -> bool
    def crossed_by?(other)
      side_of(other.p1) * side_of(other.p2) <= 0
    end

    #: (AnyEdge) -> bool
    def intersects?(other)
      return other.contains?(p1) if is_degenerate?
      return contains?(other.p1) if other.is_degenerate?

      bbox.touches?(other.bbox) && crossed_by?(other) && other.crossed_by?(self)
    end
    alias intersect? intersects?

    #: (AnyEdge) -> Place?
    def intersection_point(other)
      return unless intersects?(other)
      return cut_point(other) unless is_parallel?(other)

      [p1, p2, other.p1, other.p2].select { |place| contains?(place) && other.contains?(place) }.min
    end

    # Where the lines through the two edges cross.
    #: (AnyEdge) -> Place?
    def cut_point(other)
      return if is_parallel?(other)

      share = other.d.vprod(other.p1 - p1).quo(other.d.vprod(d))
      point(*[x1 + (dx * share), y1 + (dy * share)].map { |at| whole? ? (at - 0.5).ceil : at })
    end

    # Longer at both ends.
    #: (Numeric) -> AnyEdge
    def extended(amount)
      step = is_degenerate? ? kin(:Vector).new(amount, 0) : d * (amount / d.abs)
      self.class.new(p1 - step, p2 + step)
    end

    # Moved to its left.
    #: (Numeric) -> AnyEdge
    def shifted(amount)
      is_degenerate? ? dup : moved(kin(:Vector).new(-dy * amount / d.abs, dx * amount / d.abs))
    end

    private

    #: (Place) -> bool
    def on_line?(place)
      distance_abs(place) < FUZZ
    end
  end

  # Two edges.
  class AnyEdgePair < Geometry
    twins :EdgePair

    attr_accessor :first, :second #: AnyEdge
    attr_accessor :symmetric #: bool
    alias symmetric? symmetric

    # The distance that the edges break, in their own unit; 0 if they come from no check.
    attr_accessor :limit #: Numeric

    #: (Hash[Symbol, untyped]) -> AnyEdgePair
    def self.from_go(fields)
      pair = new(Edge.from_go(fields[:First]), Edge.from_go(fields[:Second]), fields[:Symmetric])
      pair.limit = fields[:Limit]
      pair
    end

    #: (?(AnyEdge | AnyEdgePair), ?AnyEdge, ?bool) -> void
    def initialize(first = Edge.new, second = Edge.new, symmetric = false)
      super()
      return if copied?(first)

      @first, @second = [first, second].map { |edge| kin(:Edge).new(edge) }
      @symmetric = symmetric
      @limit = 0
    end

    #: () -> Array[untyped]
    def fields
      [symmetric ? 1 : 0, lesser.fields, greater.fields]
    end

    #: (bool, Numeric, bool) { (Numeric, Numeric) -> Array[Numeric] } -> AnyEdgePair
    def rebuilt(whole, scale, mirrors, &block)
      edges = [first, second].map { |edge| edge.rebuilt(whole, scale, mirrors, &block) }
      kin(:EdgePair, whole).new(*edges, symmetric).tap { |pair| pair.limit = (limit * scale).round(9) }
    end

    #: () -> Hash[Symbol, untyped]
    def for_go
      { First: first.for_go, Second: second.for_go, Symmetric: symmetric, Limit: limit }
    end

    { lesser: -> { symmetric ? [first, second].min : first }, greater: -> { symmetric ? [first, second].max : second },
      bbox: -> { first.bbox + second.bbox }, perimeter: -> { first.length + second.length },
      area: -> { polygon(0).area }, to_s: -> { "#{lesser}#{symmetric ? '|' : '/'}#{greater}" } }.each do |name, work|
      define_method(name, &work)
    end

    #: () -> Numeric
    def distance
      return self.class.coordinate(0) if first.intersects?(second)

      gaps = [[first, second], [second, first]].flat_map { |edge, other| [gap(edge, other.p1), gap(edge, other.p2)] }
      self.class.coordinate(gaps.min)
    end

    # The pair with its edges turned so that they run clockwise round the area between them.
    #: () -> AnyEdgePair
    def normalized
      start = first.is_parallel?(second) && first.d.sprod_sign(second.d).positive? ? first.swapped_points : first
      ways = [start, start.swapped_points].product([second, second.swapped_points])
      dup.tap { |pair| pair.first, pair.second = ways.max_by { |one, other| clockwise_area(one, other) } }
    end

    #: (Numeric) -> AnyPolygon
    def polygon(enlargement)
      edges = [first, second].map { |edge| edge.extended(enlargement).shifted(enlargement) }
      if first.p1 == first.p2 && second.p1 == second.p2 && first != second # two dots only grow sideways
        edges = [[first, second], [second, first]].map { |a, b| kin(:Edge).new(a.p1, b.p1).shifted(enlargement) }
      end
      kin(:Polygon).new(edges.flat_map { |edge| [edge.p1, edge.p2] })
    end

    private

    #: (AnyEdge, AnyEdge) -> Numeric
    def clockwise_area(one, other)
      (other.p2 - one.p2).vprod(other.p1 - one.p1)
    end

    #: (AnyEdge, Place) -> Float
    def gap(edge, place)
      return place.distance(edge.p1) unless edge.d.sprod(place - edge.p1).positive?
      return place.distance(edge.p2) unless edge.d.sprod(place - edge.p2).negative?

      edge.d.vprod(place - edge.p1).abs / edge.d.abs
    end
  end
end

# frozen_string_literal: true

module RBA
  # New objects made of each object by itself.
  class Collection
    #: (Transformation) -> Collection
    def transformed(transformation)
      fields = expect(transformation, Transformation).fields
      params = { transformation: %i[scale degrees mirror x y].zip(fields).to_h }
      exact = fields[0] == 1 && (fields[1] % 90).zero?
      return reshaped(:transform, params) if exact || kind != :region || tagged?

      # Each polygon is rounded as it is stored, and they merge afterwards.
      result(Node.new(:transform, :raw, [stored], params))
    end

    #: (Integer | Vector, ?Integer) -> Collection
    def moved(by_x, by_y = 0)
      transformed(Trans.new(by_x.is_a?(Vector) ? by_x : Vector.new(by_x, by_y)))
    end

    in_place transform: :transformed, move: :moved

    # Boxes between two points of each object's box, given as fractions of it, and then grown by a margin.
    #: (Array[Float], Integer) -> Region
    def reference_boxes(fractions, margin)
      to_polygons(:references, { reference: fractions, x: margin })
    end

    #: (Array[Float]) -> Edges
    def reference_edges(fractions)
      derive(:references, :edges, { reference: fractions })
    end

    # The result of an operation that makes objects of the same kind.
    #: (Symbol, ?Hash[Symbol, untyped]) -> Collection
    def reshaped(operation, params = {})
      derive(operation, kind, params)
    end
  end

  # Which edges of polygons to take, by the corners at their ends.
  class EdgeMode < Choice
    bends = { Convex: :convex, Concave: :concave, Step: :step, StepIn: :step_in, StepOut: :step_out }
    define({ All: nil }.merge(bends.transform_values { |bend| { bend: bend } },
                              bends.to_h { |name, bend| [:"Not#{name}", { bend: bend, invert: true }] }))
  end

  # Corners, and polygons with other corners.
  class Region
    alias all_edges edges

    #: (?EdgeMode) -> Edges
    def edges(mode = EdgeMode::All)
      expect(mode, EdgeMode).value ? derive(:bent_edges, :edges, mode.value) : all_edges
    end

    # A dot at each corner that turns by an angle in a shape.Range, or for :pairs the two edges there.
    #: (Symbol, Hash[Symbol, Float], ?bool, ?bool) -> Collection
    def turning(kind, range, invert = false, absolute = false)
      params = { range: range, invert: invert, measure: absolute && :absolute_angle }
      dots = derive(:corners, :edges, params)
      return dots if kind == :edges

      # Tiles find the dots, and only the polygons that have any need to be put together.
      (subject.kind == :raw ? self : interacting(dots)).derive(:corners, :pairs, params)
    end

    # The two edges at each corner whose inner angle is a value, or from one value up to another.
    #: (Numeric?, *(Numeric | bool | nil)) -> EdgePairs
    def with_angle(low, *high, invert)
      most = high.empty? ? low + EPSILON : (high[0] || 360) - EPSILON
      turning(:pairs, { min: (low || 0) - EPSILON - 180, max: most - 180 }, invert)
    end

    #: (Numeric, Numeric, Integer) -> Region
    def rounded_corners(inner, outer, points)
      reshaped(:rounded, { in: inner.round, out: outer.round, count: points })
    end

    #: (Integer, ?bool) -> Region
    def smoothed(tolerance, keep_upright = false)
      reshaped(:smoothed, { x: tolerance, both: keep_upright })
    end

    in_place round_corners: :rounded_corners, smooth: :smoothed

    #: () -> Region
    def strange_polygon_check
      result(Node.new(:odd_parts, :region, [stored]))
    end
  end

  # Parts of edges.
  class Edges
    { start_segments: 0, centers: 0.5, end_segments: 1 }.each do |name, anchor|
      define_method(name) do |length, fraction|
        derive(:segments, :edges, { segment: { anchor: anchor, length: length, fraction: fraction } })
      end
    end
  end

  # Choosing labels by their text.
  class Texts
    #: (String, bool) -> Texts
    def with_match(pattern, invert)
      derive(:matching, :texts, { pattern: Rectcheck::Glob.for_go(pattern), invert: invert })
    end

    #: (String, bool) -> Texts
    def with_text(text, invert)
      with_match(Rectcheck::Glob.escape(text), invert)
    end

    #: () -> Edges
    def edges
      reference_edges([0, 0, 0, 0])
    end
  end
end

# frozen_string_literal: true

module DRC
  # What a word such as `projection` or `angle_limit(45)` gives, for a method to find among its arguments.
  class Option < Rectcheck::Base
    attr_reader :value #: untyped

    #: (?untyped) -> void
    def initialize(value = nil)
      super()
      @value = value
    end

    # Removes the options of this class from a list of arguments, and returns the last of them.
    #: (Array[untyped]) -> instance?
    def self.take(arguments)
      taken, others = arguments.partition { |argument| argument.is_a?(self) }
      arguments.replace(others)
      taken.last
    end

    # Defines the words of the language that stand for options of this class, each with its value.
    #: (Hash[Symbol, untyped]) -> void
    def self.words(values)
      kind = self
      values.each { |word, value| DRCEngine.define_method(word) { kind.new(value) } }
    end
  end

  # An option of the distance checks.
  class CheckOption < Option
    # The fields of a shape.Check that it sets, by their JSON names.
    #: () -> Hash[Symbol, untyped]
    def settings
      value
    end
  end

  # The metrics.
  class DRCMetrics < CheckOption
    words euclidian: RBA::Metrics::Euclidian, square: RBA::Metrics::Square, projection: RBA::Metrics::Projection

    #: () -> Hash[Symbol, untyped]
    def settings
      { metric: value.value }
    end
  end

  # Whether edges between two others hide them from each other.
  class DRCShielded < CheckOption
    words shielded: { transparent: false }, transparent: { transparent: true }
  end

  # Which edges on one line make a pair.
  class DRCZeroDistanceMode < CheckOption
    words without_touching_corners: RBA::ZeroDistanceMode::IncludeZeroDistanceWhenOverlapping,
          without_touching_edges: RBA::ZeroDistanceMode::NeverIncludeZeroDistance

    #: () -> Hash[Symbol, untyped]
    def settings
      { touching: value.value }
    end
  end

  class DRCWholeEdges < CheckOption; end
  class DRCAngleLimit < CheckOption; end

  # The range of lengths over which edges must face each other. Comparing it with a length narrows it.
  class DRCProjectionLimits < CheckOption
    #: () -> Hash[Symbol, untyped]
    def settings
      { projecting: value.compact }
    end

    #: (DRCEngine) -> [Integer, Integer?]
    def get_limits(_engine)
      [value[:min] || 0, value[:max]]
    end

    { '<': { max: 0 }, '<=': { max: 1 }, '>': { min: 1 }, '>=': { min: 0 },
      '==': { min: 0, max: 1 } }.each do |operator, bounds|
      define_method(operator) do |length|
        DRCProjectionLimits.new(value.merge(bounds.transform_values { |extra| Units.length(length) + extra }))
      end
    end

    #: (Numeric) -> [Mirrored, Numeric]
    def coerce(number)
      [Mirrored.new(self), number]
    end
  end

  # Lets a number stand on the left of a comparison, as in `0.5 <= projecting`.
  class Mirrored < Option
    { '<': :>, '<=': :>=, '>': :<, '>=': :<= }.each do |operator, mirror|
      define_method(operator) { |number| value.public_send(mirror, number) }
    end
  end

  # How sizing treats corners.
  class DRCSizingMode < Option
    words diamond_limit: 0, octagon_limit: 1, square_limit: 2, acute_limit: 3, no_limit: 4
  end

  class DRCSizingInside < Option; end
  class DRCSizingOutside < Option; end
  class DRCSizingSteps < Option; end

  # Edges of certain directions.
  class DRCEdgeType < Option
    words ortho: RBA::Edges::OrthoEdges, diagonal: RBA::Edges::OrthoDiagonalEdges,
          diagonal_only: RBA::Edges::DiagonalEdges
  end

  # Both edges of a pair must pass a filter.
  class DRCBothEdges < Option
    words both: true
  end

  # Angles count without their sign.
  class DRCAbsoluteMode < Option
    words absolute: true
  end

  # Edges that meet are extended as one line.
  class DRCJoinFlag < Option
    words joined: true
  end

  # The options that take values.
  class DRCEngine
    #: (?bool) -> DRCWholeEdges
    def whole_edges(whole = true)
      DRCWholeEdges.new({ whole_edges: whole })
    end

    #: (Numeric) -> DRCAngleLimit
    def angle_limit(degrees)
      DRCAngleLimit.new({ angle_limit: RBA::Checks.angle_limit(Units.plain(degrees)) })
    end

    #: (*untyped) -> DRCProjectionLimits
    def projection_limits(*bounds)
      low, high = Units.bounds(bounds, :length)
      DRCProjectionLimits.new({ min: low, max: high })
    end

    #: () -> DRCProjectionLimits
    def projecting
      DRCProjectionLimits.new({})
    end

    { size_inside: DRCSizingInside, size_outside: DRCSizingOutside, steps: DRCSizingSteps }.each do |word, kind|
      define_method(word) { |value| kind.new(value) }
    end
  end
end

# frozen_string_literal: true

module DRC
  # A distance check as a term. With an upper bound alone it gives the pairs that are closer. With a lower
  # bound it gives the parts of the primary's edges that are not.
  class Distance < DRCOpNode
    include Compared

    #: (Symbol, Array[untyped]) -> Distance
    def self.parse(name, arguments)
      options, others = arguments.partition { |argument| argument.is_a?(CheckOption) }
      raise ArgumentError, 'wrong number of layers' if others.size != (RBA::Checks::OF_TWO.include?(name) ? 1 : 0)
      raise ArgumentError, "give a constraint on properties to 'drc' itself" if options.any?(DRCPropertiesConstraint)

      new(name, options.map(&:settings).reduce({}, :merge), *others).as_term
    end

    # The settings are those of RBA::Checks#check.
    #: (Symbol, Hash[Symbol, untyped], *untyped) -> void
    def initialize(name, settings, *other)
      super(*other)
      @name = name
      @settings = settings
      @sees_cuts = false
    end

    # In an expression, whole edges end with the other layer's shapes that are near the primary.
    #: () -> self
    def as_term
      @sees_cuts = @settings.fetch(:whole_edges, false) && operands.any?(Secondary) && !operands[0].origin.tagged?
      self
    end

    #: () -> bool
    def sees_cuts?
      @sees_cuts
    end

    #: () -> Integer
    def reach
      distance = limits.values.max
      super + (@settings[:metric] == :square ? distance * 3 / 2 : distance)
    end

    #: () -> bool
    def foreign?
      super || %i[space isolated].include?(@name)
    end

    #: (Rectcheck::Loop) -> RBA::Collection
    def local(loop)
      low, high = limits.values_at(:min, :max)
      return local_pairs(loop, low).primary_edges + unbroken(loop, high) if @inverted
      return between { |distance| local_pairs(loop, distance) } if high

      passing = unbroken(loop, low).as_it_is.derive(:doubled, :pairs)
      # KLayout passes over a primary that has nothing near it to measure against.
      neighbours = @name == :isolated ? Foreign.new : operands[0]
      neighbours ? passing.provided(neighbours.local(loop)) : passing
    end

    #: (RBA::Region) -> Lowered?
    def lowered(primaries)
      return if @inverted || !limits[:max] || !operands.all?(Secondary)

      other = operands[0]&.origin&.untagged
      Lowered.new(between { |distance| primaries.check(@name, other, @settings.merge(distance: distance)) }, :within)
    end

    private

    # Tiles cannot see whole edges. But a rectangle within the other layer has the same sides at fault without them.
    #: (RBA::Region, Lowered?) -> RBA::Region
    def candidates(primaries, whole)
      plain = @settings.values_at(:metric, :opposite, :projecting) == [:projection, nil, nil] && !limits[:min]
      return super unless whole && plain && @name == :enclosed && @settings[:whole_edges]

      other = operands[0].origin.untagged
      parts = primaries.check(@name, other, @settings.merge(distance: limits[:max], whole_edges: false, partly: true))
      suspects = super(primaries, Lowered.new(parts, :within)) | primaries.non_rectangles | primaries.not_inside(other)
      suspects.merged_as(primaries.apart?)
    end

    #: () -> Hash[Symbol, Integer]
    def limits
      bounds.empty? ? raise("'#{@name}' needs a condition, as in #{@name} < 0.1") : range(:length)
    end

    # The pairs below the upper bound, or with a lower one too their first edges between the two.
    #: () { (Integer) -> RBA::EdgePairs } -> RBA::Collection
    def between
      low, high = limits.values_at(:min, :max)
      low ? yield(high).primary_edges - yield(low).edges : yield(high)
    end

    #: (Rectcheck::Loop, Integer, ?Hash[Symbol, untyped]) -> RBA::EdgePairs
    def local_pairs(loop, distance, more = {})
      settings, sides = RBA::SideFilters.split(@settings.merge(more, distance: distance))
      whole = settings[:whole_edges] || settings[:projecting]
      pairs =
        if %i[space isolated].include?(@name)
          (loop.primary + loop.foreign(whole)).as_it_is.check(@name, nil, settings)
        else
          loop.primary.check(@name, operands[0] && other_polygons(loop, whole), settings)
        end
      sides || foreign? ? pairs.by_sides(loop.primary, sides || {}) : pairs
    end

    #: (Rectcheck::Loop, boolish) -> RBA::Collection
    def other_polygons(loop, whole)
      other = operands[0]
      return other.local(loop).merged if sees_cuts? && loop.sees_cuts

      (whole && other.is_a?(Secondary) ? other.local_merged(loop) : other.local_area(loop)).merged
    end

    #: (Rectcheck::Loop, Integer) -> RBA::Edges
    def unbroken(loop, distance)
      check = RBA::SideFilters.split(RBA::Checks::RELATIONS.fetch(@name).merge(@settings, distance: distance))[0]
      check = check.select { |_, value| value }
      pairs = [{}, { transparent: true }].map { |more| local_pairs(loop, distance, more) }
      loop.primary.derive(:unbroken, :edges, { check: check }, *pairs.map(&:node))
    end

    # Nets are only worked out if there is a pair whose nets matter.
    #: (RBA::Region) -> Rectcheck::Node?
    def suspects(layer)
      layers = [layer, *operands.map(&:origin)]
      return if @inverted || !limits[:max] || !operands.all?(Secondary)
      return if layers.any? { |one| one.tagged? && !one.node.plain }

      settings = RBA::SideFilters.split(@settings)[0].merge(distance: limits[:max], transparent: true,
                                                            whole_edges: false)
      layer.untagged.check(@name, layers[1]&.untagged, settings).polygons(1).node
    end
  end

  # Violations that have another across their polygon.
  class DRCOppositeErrorFilter < CheckOption
    words not_opposite: { opposite: :not }, only_opposite: { opposite: :only }
  end

  # The sides on which a rectangle may have violations.
  class DRCRectangleErrorFilter < CheckOption
    words(RBA::SideFilters::ALLOWED.keys.to_h { |word| [word, { word => true }] })
  end

  # The checks of polygons that need a loop: on properties, or for what passes.
  module LoopedChecks
    #: (Symbol, RBA::Collection?, Hash[Symbol, untyped]) -> RBA::EdgePairs
    def check(name, other, settings)
      looped = settings.slice(:neighbours, :copy)
      return super unless looped.any? || settings[:negative] || tagged? || other&.tagged?

      plain = settings.reject { |key, _| %i[neighbours copy negative distance].include?(key) }
      # A polygon's notches lie between equal properties.
      name = :isolated if name == :space && looped[:neighbours] == :other
      term = Distance.new(name, plain, *(Secondary.new(other) if other))
      term.public_send(settings[:negative] ? :>= : :<, settings[:distance]).run(self, looped)
    end
  end
  RBA::Region.prepend LoopedChecks
end

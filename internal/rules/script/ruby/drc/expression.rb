# frozen_string_literal: true

module DRC
  # A term of an expression for `drc`. It says what to make of one primary polygon and what is near it.
  #
  # A term can always be worked out in a loop over the primaries (`local`). Many give the same if their
  # operations run on whole layers (`lowered`), which tiles do much faster.
  class DRCOpNode < Rectcheck::Base
    # A term's result for all primaries together. Its place says how each part lies to the primary that gave it:
    # :primaries (it is that polygon), :edges (one of its edges), :within (it lies on it) or :anywhere.
    Lowered = Struct.new(:data, :place)

    attr_reader :operands #: Array[DRCOpNode]

    #: (*untyped) -> void
    def initialize(*operands)
      super()
      @operands = operands.map do |operand|
        next Secondary.new(operand.data) if operand.is_a?(DRCLayer)

        operand.is_a?(DRCOpNode) ? operand : raise(TypeError, "#{operand.inspect} where an expression is needed")
      end
    end

    # How far from a primary the objects lie that it sees.
    #: () -> Integer
    def reach
      operands.map(&:reach).max || 0
    end

    # Whether the term looks at other primaries.
    #: () -> bool
    def foreign?
      operands.any?(&:foreign?)
    end

    # Whether its objects can depend on how another layer's shapes were cut, which only a loop knows.
    #: () -> bool
    def sees_cuts?
      operands.any?(&:sees_cuts?)
    end

    #: (RBA::Region) -> Lowered?
    def lowered(_primaries); end

    # The term for an operation that treats it as an area, and needs none of it past the reach.
    #: (Rectcheck::Loop) -> RBA::Collection
    def local_area(loop)
      local(loop)
    end

    # The layer that the term's objects are taken from unchanged, or are edges of; or nil.
    #: () -> RBA::Collection?
    def origin; end

    # The result for a layer. The settings are those of a graph.Loop.
    #: (RBA::Region, ?Hash[Symbol, untyped]) -> RBA::Collection
    def run(layer, settings = {})
      raise TypeError, 'it needs a layer of polygons' unless layer.kind == :region

      settings = settings.reject { |name, _| name == :copy } unless layer.tagged?
      if settings.empty? && (!layer.tagged? || layer.node.plain) && layer.subject.kind == :region
        whole = lowered(layer.untagged) unless sees_cuts?
        return whole.data.dup if whole
      end
      loop = Rectcheck::Loop.new(layer, suspects(layer))
      loop.sees_cuts = sees_cuts?
      loop.gather(local(loop), settings.merge(reach: reach_on(layer)))
    end

    # Those of the primaries for which the term gives anything.
    #: (RBA::Region) -> RBA::Region
    def holders(primaries)
      whole = lowered(primaries)
      return whole.data if whole&.place == :primaries
      return primaries.overlapping(whole.data) if whole&.place == :within && whole.data.kind == :region

      loop = Rectcheck::Loop.new(foreign? ? primaries : candidates(primaries, whole))
      loop.where(local(loop), reach_on(primaries))
    end

    #: () -> String
    def inspect
      '#<an expression for drc>'
    end

    { '&': :and, '-': :not, '|': :or, '+': :join }.each do |operator, name|
      define_method(operator) { |other| Boolean.new(name, self, other) }
    end

    #: () -> DRCOpNode
    def !
      Logic.new(:if_none, self)
    end

    %i[< <= > >= == !=].each do |operator|
      define_method(operator) { |_| raise TypeError, 'this expression has no value to compare' }
    end

    private

    # In KLayout's deep mode a primary also sees what only touches its box.
    #: (RBA::Region) -> Integer
    def reach_on(layer)
      layer.is_deep? ? [reach, 1].max : reach
    end

    # A node near whose objects all primaries lie that give anything, if one is known.
    #: (RBA::Region) -> Rectcheck::Node?
    def suspects(_layer); end

    # Cheaply leaves out primaries for which the term is sure to give nothing.
    #: (RBA::Region, Lowered?) -> RBA::Region
    def candidates(primaries, whole)
      return primaries unless whole && whole.place != :anywhere

      edges = whole.data.kind == :pairs ? whole.data.primary_edges : whole.data
      primaries.interacting(edges.dup.merged_already.extended(1, 1, 1, 1, false))
    end
  end

  # The polygon at hand.
  class Primary < DRCOpNode
    #: (Rectcheck::Loop) -> RBA::Region
    def local(loop)
      loop.primary
    end

    #: (RBA::Region) -> Lowered
    def lowered(primaries)
      Lowered.new(primaries, :primaries)
    end
  end

  # The other polygons of the primary's layer.
  class Foreign < DRCOpNode
    #: (Rectcheck::Loop) -> RBA::Region
    def local(loop)
      loop.foreign(true)
    end

    #: (Rectcheck::Loop) -> RBA::Region
    def local_area(loop)
      loop.foreign(false)
    end

    #: () -> bool
    def foreign?
      true
    end
  end

  # The objects of another layer: as they are stored, unless they are taken as an area.
  class Secondary < DRCOpNode
    attr_reader :origin #: RBA::Collection

    #: (RBA::Collection) -> void
    def initialize(data)
      super()
      @origin = data.dup
    end

    #: (Rectcheck::Loop) -> RBA::Collection
    def local(loop)
      origin.tagged? ? local_merged(loop) : loop.secondary(origin.stored)
    end

    #: (Rectcheck::Loop) -> RBA::Collection
    def local_area(loop)
      loop.secondary(origin.node)
    end

    # The merged polygons, each of them whole.
    #: (Rectcheck::Loop) -> RBA::Collection
    def local_merged(loop)
      origin.kind == :region ? loop.secondary(origin.loop_input, :raw) : local_area(loop)
    end
  end

  # Two terms, of which the second may be an area that edges are cut by.
  class Boolean < DRCOpNode
    #: (Symbol, untyped, untyped) -> void
    def initialize(name, first, second)
      super(first, second)
      @name = name
    end

    # Both sides may grow toward each other.
    #: () -> Integer
    def reach
      [operands.sum(&:reach), %i[and not].include?(@name) ? 1 : 0].max
    end

    #: (Rectcheck::Loop) -> RBA::Collection
    def local(loop)
      first, second = operands
      first = @name == :and && second.is_a?(Primary) ? first.local_area(loop) : first.local(loop)
      second = %i[and not].include?(@name) && operands[0].is_a?(Primary) ? second.local_area(loop) : second.local(loop)
      made = combined(first, second)
      @name == :join ? made.as_it_is : made
    end

    #: (RBA::Region) -> Lowered?
    def lowered(primaries)
      first, second = operands.map { |term| term.lowered(primaries) }
      return with_secondary(first || second, operands[first ? 1 : 0]) unless first && second

      made = combined(first.data, second.data)
      return Lowered.new(made.merged_as(primaries.apart?), :primaries) if wholes?(first, second)
      return Lowered.new(made, :anywhere) if %i[join or].include?(@name)

      Lowered.new(made, :within) unless [first, second].map(&:place).include?(:anywhere)
    end

    private

    #: (Lowered, Lowered) -> bool
    def wholes?(first, second)
      first.place == :primaries && second.place == :primaries
    end

    #: (Lowered?, DRCOpNode) -> Lowered?
    def with_secondary(own, other)
      return unless own && own.place != :anywhere && other.is_a?(Secondary)

      return unless @name == :and || (@name == :not && other.equal?(operands[1]))

      Lowered.new(combined(own.data, other.origin), :within)
    end

    #: (RBA::Collection, RBA::Collection) -> RBA::Collection
    def combined(first, second)
      first, second = second, first if @name == :and && first.kind == :region && second.kind == :edges
      first.public_send(@name, second)
    end

    # What a primary shares with the objects of another layer needs it to touch that layer.
    #: (RBA::Region, Lowered?) -> RBA::Region
    def candidates(primaries, whole)
      other = operands.map(&:origin).compact.first if @name == :and && operands.any?(Primary)
      other ? primaries.interacting(other) : super
    end
  end

  # The primary, if all, any or none of some terms give anything.
  class Logic < DRCOpNode
    #: (Symbol, *untyped) -> void
    def initialize(name, *conditions)
      raise ArgumentError, 'it needs a condition' if conditions.empty?

      super(*conditions)
      @name = name
    end

    #: (Rectcheck::Loop) -> RBA::Region
    def local(loop)
      left = operands.reduce(loop.primary) { |kept, term| kept.provided(term.local(loop), @name != :if_all) }
      @name == :if_any ? loop.primary.provided(left, true) : left
    end

    # It gives whole primaries.
    #: () -> bool
    def sees_cuts?
      false
    end

    # Each condition is only put to the primaries that those before it have left open.
    #: (RBA::Region) -> Lowered
    def lowered(primaries)
      without = ->(all, some) { (all - some).merged_as(primaries.apart?) }
      found = []
      left = operands.reduce(primaries) do |open, term|
        found << term.holders(term.foreign? ? primaries : open)
        next without.call(open, found.last) unless @name == :if_all

        term.foreign? ? (open & found.last).merged_as(primaries.apart?) : found.last
      end
      Lowered.new(@name == :if_any ? found.reduce(:|).merged_as(primaries.apart?) : left, :primaries)
    end
  end

  # Conditions, each with its result, and perhaps a last result for when none holds.
  class Switch < DRCOpNode
    KINDS = { region: 'Region', edges: 'Edges', pairs: 'EdgePairs' }.freeze

    #: (Rectcheck::Loop) -> RBA::Collection
    def local(loop)
      cases = operands.map { |term| term.local(loop) }.each_slice(2).to_a
      kinds = cases.map { |parts| KINDS[parts.last.kind] }.uniq
      if kinds[1]
        raise "'drc': All result arguments of 'switch' need to render the same type (got '#{kinds.join(',')}')"
      end

      cases.reverse.reduce(nil) do |otherwise, (condition, result)|
        next condition unless result

        chosen = result.provided(condition)
        otherwise ? (chosen + otherwise.provided(condition, true)).as_it_is : chosen
      end
    end
  end

  # Expressions on a layer.
  class DRCLayer
    operation(:drc) do |expression, constraint = nil|
      raise TypeError, "#{expression.inspect} where an expression is needed" unless expression.is_a?(DRCOpNode)

      expression.run(data, constraint ? settings_of(constraint) : {})
    end
  end
end

# frozen_string_literal: true

module DRC
  # A term that does something to the result of another.
  class Step < DRCOpNode
    # Places maps where the operand may lie to where the result then does, for those that can be lowered.
    # The block takes the operand's collection, and gives the new one.
    #: (DRCOpNode, Hash[Symbol, Symbol], ?Integer) { (RBA::Collection) -> RBA::Collection } -> void
    def initialize(operand, places, growth = 0, &work)
      super(operand)
      @places = places
      @growth = growth
      @work = work
    end

    #: () -> Integer
    def reach
      super + @growth
    end

    #: (Rectcheck::Loop) -> RBA::Collection
    def local(loop)
      work(operands[0].local(loop)).as_it_is
    end

    #: (RBA::Region) -> Lowered?
    def lowered(primaries)
      operand = operands[0].lowered(primaries)
      Lowered.new(work(operand.data), @places[operand.place]) if operand && @places[operand.place]
    end

    private

    #: (RBA::Collection) -> RBA::Collection
    def work(data)
      @work.call(data)
    end
  end

  # Lets a term be compared with numbers, which gives a copy with a narrower condition.
  module Compared
    #: (Numeric) -> [Mirrored, Numeric]
    def coerce(number)
      [Mirrored.new(self), number]
    end

    { '<': { below: false }, '<=': { below: true }, '>': { above: false }, '>=': { above: true },
      '==': { above: true, below: true }, '!=': { above: true, below: true } }.each do |operator, sides|
      define_method(operator) do |number|
        raise TypeError, "#{number.inspect} where a number is needed" unless number.is_a?(Numeric)
        raise ArgumentError, 'the condition has this bound already' if sides.keys.any? { |side| bounds[side] }

        dup.narrow(sides.transform_values { |included| [number, included] }, operator == :!=)
      end
    end

    protected

    #: (Hash[Symbol, [Numeric, bool]], bool) -> self
    def narrow(more, inverted)
      @bounds = bounds.merge(more)
      @inverted = inverted
      self
    end

    private

    # For :above and :below, a number and whether it is included.
    #: () -> Hash[Symbol, [Numeric, bool]]
    def bounds
      @bounds || {}
    end

    # The condition as a shape.Range. The unit is a method of Units, or :count.
    #: (Symbol) -> Hash[Symbol, Numeric]
    def range(unit)
      bounds.to_h do |side, (number, included)|
        beyond = included == (side == :below)
        value = unit == :count ? number.to_i : Units.public_send(unit, number)
        before, after = unit == :plain ? [-RBA::Collection::EPSILON, RBA::Collection::EPSILON] : [0, 1]
        [side == :above ? :min : :max, value + (beyond ? after : before)]
      end
    end
  end

  # A step with a condition. Its block also takes the range, and whether the condition is its opposite.
  class Measured < Step
    include Compared

    #: (DRCOpNode, Hash[Symbol, Symbol], Symbol) { (RBA::Collection, Hash[Symbol, Numeric], bool) -> untyped } -> void
    def initialize(operand, places, unit, &work)
      super(operand, places, &work)
      @unit = unit
    end

    private

    #: (RBA::Collection) -> RBA::Collection
    def work(data)
      @work.call(data, range(@unit), @inverted || false)
    end
  end

  # The polygons of a term that lie in a certain way to so many objects of another.
  class Selection < DRCOpNode
    include Compared

    #: (Symbol, untyped, untyped) -> void
    def initialize(name, subject, other)
      super(subject, other)
      @name = name
    end

    #: () -> Integer
    def reach
      @name == :interacting ? [super, 1].max : super
    end

    #: (Rectcheck::Loop) -> RBA::Collection
    def local(loop)
      subject, other = operands
      others = subject.is_a?(Primary) && bounds.empty? ? other.local_area(loop) : other.local(loop)
      chosen(subject.local(loop), others.kind == :region ? others.merged : others).as_it_is
    end

    #: (RBA::Region) -> Lowered?
    def lowered(primaries)
      subject = operands[0].lowered(primaries)
      return unless subject&.place == :primaries && operands[1].is_a?(Secondary)

      Lowered.new(chosen(subject.data, operands[1].origin), :primaries)
    end

    #: (RBA::Region) -> RBA::Region
    def holders(primaries)
      mutual = %i[interacting overlapping].include?(@name) && bounds.empty?
      if mutual && operands[0].is_a?(Secondary) && operands[1].is_a?(Primary)
        chosen(primaries, operands[0].origin)
      else
        super
      end
    end

    #: () -> RBA::Collection?
    def origin
      operands[0].origin
    end

    private

    # As in KLayout, a count of none passes only a condition that is turned round.
    #: (RBA::Collection, RBA::Collection) -> RBA::Collection
    def chosen(subjects, others)
      counts = range(:count)
      name = @inverted ? "not_#{@name}" : @name
      subjects.public_send(name, others, [counts[:min] || 1, 1].max, counts[:max]&.pred)
    end
  end

  # The edges of a term, which lie on the layer that it does.
  class Outline < Step
    #: () -> RBA::Collection?
    def origin
      operands[0].origin
    end
  end

  # The methods that make further terms.
  class DRCOpNode
    KEPT = { primaries: :primaries, within: :within }.freeze
    OF_POLYGONS = { primaries: :anywhere }.freeze
    OF_ANY = { primaries: :anywhere, edges: :anywhere, within: :anywhere, anywhere: :anywhere }.freeze

    { area: %i[area area], perimeter: %i[perimeter length], bbox_min: %i[bbox_min length],
      bbox_max: %i[bbox_max length],
      bbox_width: %i[bbox_width length], bbox_height: %i[bbox_height length], area_ratio: %i[area_ratio plain],
      bbox_aspect_ratio: %i[aspect_ratio plain], relative_height: %i[relative_height plain],
      with_holes: %i[holes count] }.each do |name, (measure, unit)|
      define_method(name) do
        Measured.new(self, KEPT, unit) do |data, range, invert|
          data.measuring(measure, range[:min], range[:max], invert)
        end
      end
    end

    { count: [nil, :count], area_sum: %i[area area], perimeter_sum: %i[length length],
      length_sum: %i[length length] }.each do |name, (measure, unit)|
      define_method(name) do
        Measured.new(self, {}, unit) do |data, range, invert|
          data.totalling(measure, range, invert)
        end
      end
    end

    %i[interacting overlapping covering inside outside].each do |name|
      define_method(name) { |other| Selection.new(name, self, other) }
    end

    # These take what the layer's method of the same name takes.
    { KEPT => %i[rectangles squares rectilinear],
      OF_POLYGONS => %i[holes hulls middle extent_refs rounded_corners smoothed],
      { edges: :anywhere } => %i[extended extended_in extended_out start_segments end_segments centers],
      {} => %i[merged] }.each do |places, names|
      names.each do |name|
        define_method(name) { |*arguments| Step.new(self, places) { |data| on_layer(data, name, arguments) } }
      end
    end

    #: () -> DRCOpNode
    def first_edges
      Step.new(self, { within: :within }, &:primary_edges)
    end

    #: () -> DRCOpNode
    def second_edges
      Step.new(self, { within: :anywhere }, &:secondary_edges)
    end

    #: (*untyped) -> DRCOpNode
    def sized(*arguments)
      growth = arguments.grep(Numeric).map { |distance| Units.length(distance) }.max || 0
      Step.new(self, OF_POLYGONS, growth.positive? ? growth + 1 : 0) { |data| on_layer(data, :sized, arguments) }
    end

    #: (?DRCEdgeMode) -> DRCOpNode
    def edges(*mode)
      Outline.new(self, { primaries: :edges, edges: :edges }) do |data|
        next data if data.kind == :edges

        on_layer(data, :edges, data.kind == :region ? mode : [])
      end
    end

    #: (?Numeric) -> DRCOpNode
    def extents(enlargement = 0)
      Step.new(self, OF_POLYGONS) { |data| data.kind == :edges ? data : data.extents(Units.length(enlargement)) }
    end

    #: (?Numeric) -> DRCOpNode
    def polygons(enlargement = 0)
      by = Units.length(enlargement)
      Step.new(self, OF_ANY.merge(primaries: :primaries)) do |data|
        next data if data.kind == :region
        next data.polygons(by) if data.kind == :pairs

        by.zero? ? RBA::Region.new : data.dup.merged_already.extended(by, by, by, by, false)
      end
    end

    #: () -> DRCOpNode
    def length
      edges_measuring(:length, :length)
    end

    #: (?DRCAbsoluteMode) -> DRCOpNode
    def angle(*options)
      absolute = DRCAbsoluteMode.take(options)
      raise ArgumentError, 'an option is unknown' if options.any?

      edges_measuring(absolute ? :absolute_angle : :angle, :plain)
    end

    #: (*Option) -> DRCOpNode
    def corners(*options)
      kind, absolute = [DRCOutputMode, DRCAbsoluteMode].map { |option| option.take(options)&.value }
      raise ArgumentError, 'an option is unknown' if options.any?

      Measured.new(self, OF_POLYGONS, :plain) do |data, range, invert|
        marks = data.turning(kind == :pairs ? :pairs : :edges, range, invert, absolute)
        %i[edges pairs].include?(kind) ? marks : marks.merged_already.extended(2, 2, 2, 2, false)
      end
    end

    private

    #: (Symbol, Symbol) -> DRCOpNode
    def edges_measuring(measure, unit)
      Measured.new(edges, { edges: :edges }, unit) do |data, range, invert|
        data.measuring(measure, range[:min], range[:max], invert)
      end
    end

    # Scripts may have redefined the layer's public method.
    #: (RBA::Collection, Symbol, Array[untyped]) -> RBA::Collection
    def on_layer(data, name, arguments)
      DRCLayer.new(DRCEngine.current, data).send("_#{name}", *arguments.map(&:dup))
    end
  end

  # The functions that start an expression.
  class DRCEngine
    CHECKS = { width: :width, space: :space, notch: :notch, isolated: :isolated, iso: :isolated,
               separation: :separation, sep: :separation, enclosing: :enclosing, enc: :enclosing, enclosed: :enclosed,
               overlap: :overlap }.freeze

    # A function that no layer is given to is a term of a `drc` expression.
    #: (Symbol, Array[untyped]) -> DRCOpNode
    def _expression(name, arguments)
      CHECKS[name] ? Distance.parse(CHECKS[name], arguments) : primary.public_send(name, *arguments)
    end

    %i[angle area_ratio bbox_aspect_ratio bbox_height bbox_max bbox_min bbox_width relative_height].each do |name|
      define_method(name) { |*arguments| _expression(name, arguments) }
    end

    %i[if_all if_any if_none].each { |name| define_method(name) { |*conditions| Logic.new(name, *conditions) } }

    #: () -> DRCOpNode
    def primary
      Primary.new
    end

    #: () -> DRCOpNode
    def foreign
      Foreign.new
    end

    #: (DRCLayer) -> DRCOpNode
    def secondary(layer)
      raise TypeError, "#{layer.inspect} where a layer is needed" unless layer.is_a?(DRCLayer)

      Secondary.new(layer.data)
    end

    #: (*DRCOpNode) -> DRCOpNode
    def switch(*cases)
      raise ArgumentError, 'it needs a condition and a result' if cases.size < 2

      Switch.new(*cases)
    end
  end
end

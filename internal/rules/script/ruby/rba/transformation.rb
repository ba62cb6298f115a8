# frozen_string_literal: true

module RBA
  # Mirrors in the x axis, then scales, turns anticlockwise and moves. A subclass says whether it takes
  # and whether it gives whole units.
  class Transformation < Rectcheck::Base
    class << self
      attr_accessor :units #: [bool, bool]
    end

    attr_reader :mag, :degrees #: Float

    # Takes what one of KLayout's constructors does: a transformation and a further scale, or else a scale
    # (complex ones only), a turn and a flag to mirror. Then comes a displacement. Each part may be left out.
    #: (*untyped) -> void
    def initialize(*arguments)
      super()
      set(1, 0, false, 0, 0)
      arguments = arguments.flat_map { |argument| argument.is_a?(Place) ? argument.fields : argument }
      first = arguments.shift if arguments[0].is_a?(Transformation)
      shift = arguments.size >= 2 && arguments.last(2).all?(Numeric) ? arguments.pop(2) : [0, 0]
      set(*(first ? [arguments[0] || 1, 0, false] : linear(*arguments)), *shift)
      set(*following(first)) if first
    end

    #: (Numeric, Numeric, bool, Numeric, Numeric) -> self
    def set(mag, degrees, mirror, by_x, by_y)
      @mag = mag.to_f
      @degrees = (degrees.to_f % 360).abs
      @mirror = mirror
      @shift = [by_x, by_y]
      @cos, @sin = %i[cos sin].map { |name| Math.public_send(name, @degrees * Math::PI / 180) }
      @cos, @sin = [@cos, @sin].map(&:round) if is_ortho?
      self
    end

    #: () -> Array[untyped]
    def fields
      [mag, degrees, @mirror, *@shift]
    end

    #: () -> Hash[Symbol, untyped]
    def for_go
      %i[scale degrees mirror x y].zip(fields).to_h
    end

    { is_mirror?: -> { @mirror }, is_ortho?: -> { (degrees % 90).zero? }, is_mag?: -> { (mag - 1).abs > 1e-10 },
      is_complex?: -> { is_mag? || !is_ortho? }, is_unity?: -> { fields == [1, 0, false, 0, 0] }, angle: -> { degrees },
      rot: -> { (degrees / 90).floor + (@mirror ? 4 : 0) }, hash: -> { to_s.hash }, inspect: -> { to_s },
      disp: -> { Geometry.kin(:Vector, self.class.units[1]).new(*@shift) } }
      .each { |name, work| define_method(name, &work) }

    # Transforms a shape or a length, or gives the transformation that does another and then this one.
    #: (untyped) -> untyped
    def *(other)
      case other
      when Transformation then product_class(other).new.set(*following(other))
      when Numeric then self.class.units[1] ? (other * mag).round : other * mag
      when AnyVector then other.rebuilt(self.class.units[1], mag, @mirror) { |x, y| turned(x, y) }
      else other.rebuilt(self.class.units[1], mag, @mirror) { |x, y| placed(x, y) }
      end
    end
    alias trans *
    alias ctrans *

    #: () -> Transformation
    def inverted
      back = (is_a?(SimpleTransformation) ? self.class : COMPLEX.fetch(self.class.units.reverse)).new
      back.set(1 / mag, @mirror ? degrees : -degrees, @mirror, 0, 0)
      back.set(*back.fields.first(3), *back.turned(*@shift).map(&:-@))
    end

    #: (untyped) -> bool
    def ==(other)
      other.instance_of?(self.class) && to_s == other.to_s
    end
    alias eql? ==

    #: () -> String
    def to_s
      format('%<turn>s *%<mag>.9g %<shift>s', turn: turn_name, mag: mag, shift: DVector.new(*@shift))
    end

    protected

    #: (Numeric, Numeric) -> Array[Float]
    def turned(at_x, at_y)
      at_y = -at_y if @mirror
      [((at_x * @cos) - (at_y * @sin)) * mag, ((at_x * @sin) + (at_y * @cos)) * mag]
    end

    private

    #: (Numeric, Numeric) -> Array[Float]
    def placed(at_x, at_y)
      turned(at_x, at_y).zip(@shift).map(&:sum)
    end

    #: (?Numeric, ?Numeric, ?bool) -> Array[untyped]
    def linear(mag = 1, degrees = 0, mirror = false)
      [mag, degrees, mirror]
    end

    # The fields of the transformation that does another and then this one.
    #: (Transformation) -> Array[untyped]
    def following(first)
      scale, turn, mirror, *shift = first.fields
      [mag * scale, degrees + (@mirror ? -turn : turn), @mirror ^ mirror, *placed(*shift)]
    end

    #: (Transformation) -> Class
    def product_class(first)
      [self, first].all?(SimpleTransformation) ? self.class : COMPLEX.fetch([first.class.units[0], self.class.units[1]])
    end

    #: () -> String
    def turn_name
      format(@mirror ? 'm%.12g' : 'r%.12g', @mirror ? degrees / 2 : degrees)
    end
  end

  # One that turns by right angles and does not scale.
  class SimpleTransformation < Transformation
    #: () -> Integer
    def angle
      rot % 4
    end

    #: () -> String
    def to_s
      "#{turn_name} #{disp}"
    end

    private

    #: (?Integer, ?bool) -> Array[untyped]
    def linear(code = 0, mirror = false)
      [1, 90 * (code % 4), mirror || code >= 4]
    end
  end

  Transformation::COMPLEX = {
    [true, true] => :ICplxTrans, [true, false] => :CplxTrans,
    [false, true] => :VCplxTrans, [false, false] => :DCplxTrans
  }.to_h { |units, name| [units, const_set(name, Class.new(Transformation) { self.units = units })] }.freeze
  { Trans: true, DTrans: false }.each do |name, whole|
    const_set(name, Class.new(SimpleTransformation) { self.units = [whole, whole] })
  end

  [Trans, DTrans, *Transformation::COMPLEX.values].each do |kind|
    %i[R0 R90 R180 R270 M0 M45 M90 M135].each_with_index do |name, code|
      kind.const_set(name, kind.new.set(1, 90 * (code % 4), code >= 4, 0, 0))
    end
  end
end

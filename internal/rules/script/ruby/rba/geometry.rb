# frozen_string_literal: true

module RBA
  # What points, boxes, edges, polygons, paths and texts share. Each comes as two classes: Box is in whole
  # database units, and DBox in micrometres. A subclass gives `fields`, and `rebuilt`, which makes the
  # same shape in one of the two classes from the points that a block maps.
  class Geometry < Rectcheck::Base
    include Comparable

    # Micrometres that differ by less are equal.
    FUZZ = 1e-5

    class << self
      #: () -> bool
      def whole?
        false
      end

      # The class of that name in whole units, or in micrometres.
      #: (Symbol, ?bool) -> Class
      def kin(name, whole = whole?)
        RBA.const_get(whole ? name : :"D#{name}")
      end

      #: (Numeric) -> Numeric
      def coordinate(value)
        raise TypeError, "#{value.inspect} where a number is needed" unless value.is_a?(Numeric)

        whole? ? value.round : value.to_f
      end

      private

      # Defines the two classes that scripts see.
      #: (Symbol) -> void
      def twins(name)
        RBA.const_set(name, Class.new(self) { define_singleton_method(:whole?) { true } })
        RBA.const_set("D#{name}", Class.new(self))
        define_method(:family) { name }
      end
    end

    #: (?Float) -> Geometry
    def to_itype(dbu = 1.0)
      Rectcheck.refuse("'#{self.class}#to_itype'") if whole?
      rebuilt(true, 1 / dbu, false) { |x, y| [x * (1 / dbu), y * (1 / dbu)] }
    end

    #: (?Float) -> Geometry
    def to_dtype(dbu = 1.0)
      rebuilt(false, dbu, false) { |x, y| [x * dbu, y * dbu] }
    end

    #: (Numeric | Place, ?Numeric) -> Geometry
    def moved(by_x, by_y = 0)
      by_x, by_y = by_x.fields if by_x.is_a?(Place)
      rebuilt(whole?, 1, false) { |x, y| [x + by_x, y + by_y] }
    end

    #: (Transformation) -> Geometry
    def transformed(transformation)
      transformation.trans(self)
    end
    alias transformed_cplx transformed

    #: (Numeric) -> Geometry
    def *(other)
      rebuilt(whole?, other, false) { |x, y| [x * other, y * other] }
    end

    #: (Geometry) -> self
    def assign(other)
      other.instance_variables.each { |name| instance_variable_set(name, other.instance_variable_get(name)) }
      self
    end

    { move: :moved, transform: :transformed }.each do |name, pure|
      define_method(name) { |*arguments| assign(public_send(pure, *arguments)) }
    end

    #: (untyped) -> Integer?
    def <=>(other)
      key <=> other.key if other.instance_of?(self.class)
    end
    alias eql? ==

    #: () -> Integer
    def hash
      key.hash
    end

    #: () -> String
    def inspect
      to_s
    end

    #: () -> bool
    def whole?
      self.class.whole?
    end

    protected

    #: () -> Array[untyped]
    def key
      return fields.flatten if whole?

      fields.flatten.map { |field| field.is_a?(Float) ? (field / FUZZ).round : field }
    end

    private

    #: (Symbol, ?bool) -> Class
    def kin(name, whole = whole?)
      self.class.kin(name, whole)
    end

    #: (Numeric, Numeric) -> Place
    def point(at_x, at_y)
      kin(:Point).new(at_x, at_y)
    end

    # Takes the content of a constructor's argument, if that is the same shape in either class.
    #: (untyped) -> bool
    def copied?(other)
      return false unless other.is_a?(Geometry) && other.family == family

      assign(other.rebuilt(whole?, 1, false) { |x, y| [x, y] })
      true
    end

    #: (Array[Numeric]) -> String
    def written(numbers)
      numbers.map { |number| format('%.12g', number.abs < 1e-10 ? 0 : number) }.join(',')
    end
  end

  # What points and vectors share.
  class Place < Geometry
    attr_reader :x, :y #: Numeric

    #: (?(Numeric | Place), ?Numeric) -> void
    def initialize(at_x = 0, at_y = 0)
      super()
      at_x, at_y = at_x.fields if at_x.is_a?(Place)
      self.x = at_x
      self.y = at_y
    end

    %i[x y].each do |axis|
      variable = :"@#{axis}"
      define_method("#{axis}=") { |value| instance_variable_set(variable, self.class.coordinate(value)) }
    end

    #: () -> [Numeric, Numeric]
    def fields
      [x, y]
    end

    #: (bool, Numeric, bool) { (Numeric, Numeric) -> Array[Numeric] } -> Place
    def rebuilt(whole, _scale, _mirrors)
      kin(family, whole).new(*yield(x, y))
    end

    #: (Place) -> Place
    def +(other)
      kin(other.family == :Point ? :Point : family).new(x + other.x, y + other.y)
    end

    #: (Place) -> Place
    def -(other)
      kin(other.family == :Point ? :Vector : family).new(x - other.x, y - other.y)
    end

    #: () -> Place
    def -@
      self.class.new(-x, -y)
    end

    #: (Numeric) -> Place
    def /(other)
      self * (1.0 / other)
    end

    #: () -> Float
    def sq_abs
      ((x * x) + (y * y)).to_f
    end

    #: () -> Float
    def abs
      Math.sqrt(sq_abs)
    end

    #: () -> String
    def to_s
      written(fields)
    end

    protected

    # KLayout sorts by y first.
    #: () -> Array[Integer]
    def key
      super.reverse
    end
  end

  # A position.
  class AnyPoint < Place
    twins :Point

    #: (Place) -> Float
    def distance(other)
      (self - other).abs
    end

    #: (Place) -> Float
    def sq_distance(other)
      (self - other).sq_abs
    end

    #: () -> Place
    def to_v
      kin(:Vector).new(x, y)
    end
  end

  # A difference of positions.
  class AnyVector < Place
    twins :Vector
    alias length abs
    alias sq_length sq_abs

    #: (Numeric | Place) -> (Numeric | Place)
    def *(other)
      other.is_a?(Place) ? sprod(other) : super
    end

    #: (Place) -> Numeric
    def sprod(other)
      (x * other.x) + (y * other.y)
    end

    #: (Place) -> Numeric
    def vprod(other)
      (x * other.y) - (y * other.x)
    end

    %i[sprod vprod].each do |name|
      define_method("#{name}_sign") do |other|
        product = public_send(name, other)
        !whole? && product.abs < FUZZ * (abs + other.abs) ? 0 : product <=> 0
      end
    end

    #: () -> Place
    def to_p
      point(x, y)
    end
  end
end

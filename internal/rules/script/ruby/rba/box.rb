# frozen_string_literal: true

module RBA
  # A rectangle along the axes, which may be empty.
  class AnyBox < Geometry
    twins :Box

    attr_reader :left, :bottom, :right, :top #: Numeric

    # Takes nothing, a box, two corners, four coordinates, or the size of a box around the origin.
    #: (*untyped) -> void
    def initialize(*arguments)
      super()
      @left = @bottom = self.class.coordinate(1)
      @right = @top = self.class.coordinate(-1)
      return if copied?(arguments[0])

      span(*arguments.flat_map { |argument| argument.is_a?(Place) ? argument.fields : argument }) if arguments.any?
    end

    %i[left bottom right top].each_with_index do |side, at|
      define_method("#{side}=") do |value|
        sides = empty? ? [0, 0, 0, 0].fill(value) : fields
        sides[at] = value
        sides[(at + 2) % 4] = [sides[(at + 2) % 4], value].public_send(at < 2 ? :max : :min)
        span(*sides)
      end
    end

    #: () -> Array[Numeric]
    def fields
      [left, bottom, right, top]
    end

    #: (bool, Numeric, bool) { (Numeric, Numeric) -> Array[Numeric] } -> AnyBox
    def rebuilt(whole, _scale, _mirrors, &block)
      empty? ? kin(:Box, whole).new : kin(:Box, whole).around(corners.map { |x, y| block.call(x, y) })
    end

    #: (Array[Array[Numeric]]) -> AnyBox
    def self.around(points)
      points.empty? ? new : new(*points.transpose.map(&:minmax).transpose.flatten)
    end

    # Clockwise, from the lower left.
    #: () -> Array[Array[Numeric]]
    def corners
      [[left, bottom], [left, top], [right, top], [right, bottom]]
    end

    #: () -> bool
    def empty?
      left > right || bottom > top
    end

    { width: -> { right - left }, height: -> { top - bottom }, p1: -> { point(left, bottom) },
      p2: -> { point(right, top) }, center: -> { point(left + (width / 2), bottom + (height / 2)) },
      area: -> { empty? ? 0.0 : (width * height).to_f }, perimeter: -> { empty? ? 0 : 2 * (width + height) },
      is_point?: -> { width.zero? && height.zero? }, bbox: -> { dup } }.each { |name, work| define_method(name, &work) }

    #: (Numeric | Place, ?Numeric) -> AnyBox
    def enlarged(by_x, by_y = by_x)
      by_x, by_y = by_x.fields if by_x.is_a?(Place)
      empty? ? dup : within(left - by_x, bottom - by_y, right + by_x, top + by_y)
    end

    #: (*untyped) -> self
    def enlarge(*amounts)
      assign(enlarged(*amounts))
    end

    #: (AnyBox) -> AnyBox
    def &(other)
      within([left, other.left].max, [bottom, other.bottom].max, [right, other.right].min, [top, other.top].min)
    end

    #: (AnyBox | Place) -> AnyBox
    def +(other)
      other = self.class.new(other, other) if other.is_a?(Place)
      self.class.around([self, other].reject(&:empty?).flat_map(&:corners))
    end

    #: (Numeric | Place, ?Numeric) -> bool
    def contains?(at_x, at_y = nil)
      at_x, at_y = at_x.fields if at_x.is_a?(Place)
      at_x.between?(left, right) && at_y.between?(bottom, top)
    end

    #: (AnyBox) -> bool
    def inside?(other)
      !empty? && (self & other) == self
    end

    #: (AnyBox) -> bool
    def touches?(other)
      !(self & other).empty?
    end

    #: (AnyBox) -> bool
    def overlaps?(other)
      touches?(other) && left < other.right && other.left < right && bottom < other.top && other.bottom < top
    end

    #: () -> String
    def to_s
      empty? ? '()' : "(#{p1};#{p2})"
    end

    private

    #: (*Numeric) -> void
    def span(*numbers)
      numbers = [-0.5, 0.5].flat_map { |half| [numbers.first * half, numbers.last * half] } if numbers.size <= 2
      raise ArgumentError, 'a box needs four coordinates' if numbers.size != 4

      xs, ys = numbers.map { |number| self.class.coordinate(number) }.each_slice(2).to_a.transpose
      @left, @right = xs.minmax
      @bottom, @top = ys.minmax
    end

    #: (*Numeric) -> AnyBox
    def within(*sides)
      sides[0] > sides[2] || sides[1] > sides[3] ? self.class.new : self.class.new(*sides)
    end
  end
end

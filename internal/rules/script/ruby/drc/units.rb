# frozen_string_literal: true

# Units give micrometres, as a Float. A bare Integer is database units.
class Numeric
  { um: 1.0, micron: 1.0, nm: 1e-3, mm: 1e3, m: 1e6,
    um2: 1.0, micron2: 1.0, nm2: 1e-6, mm2: 1e6, m2: 1e12, degree: 1.0 }.each do |unit, factor|
    define_method(unit) { to_f * factor }
  end

  #: () -> Float
  def dbu
    to_f * DRC::DRCEngine.current.dbu
  end
end

module DRC
  # Turns a script's numbers into database units. Nil stays nil.
  module Units
    class << self
      #: (Numeric?) -> Integer?
      def length(value)
        on_grid(value) { DRCEngine.current.dbu }
      end

      #: (Numeric?) -> Integer?
      def area(value)
        on_grid(value) { DRCEngine.current.dbu * DRCEngine.current.dbu }
      end

      # A number without a unit, such as an angle.
      #: (Numeric?) -> Float?
      def plain(value)
        number(value)&.to_f
      end

      # A length in micrometres.
      #: (Numeric?) -> Float?
      def microns(value)
        number(value).is_a?(Integer) ? value.dbu : value&.to_f
      end

      # Reads `value`, `low, high` or `low..high`, and converts each number by one of the methods above.
      #: (Array[untyped], Symbol) -> Array[Numeric?]
      def bounds(arguments, unit)
        arguments = [arguments[0].begin, arguments[0].end] if arguments.size == 1 && arguments[0].is_a?(Range)
        unless arguments.size == 2 || (arguments.size == 1 && arguments[0])
          raise ArgumentError, 'it needs a value, two bounds or a range'
        end

        arguments.map { |value| public_send(unit, value) }
      end

      private

      #: (untyped) -> Numeric?
      def number(value)
        return value.value if Rectcheck::Count === value
        return value if value.nil? || value.is_a?(Numeric)

        raise TypeError, "#{value.is_a?(Option) ? value.class : value.inspect} where a number is needed"
      end

      #: (Numeric?) { () -> Float } -> Integer?
      def on_grid(value)
        value = number(value)
        value.nil? || value.is_a?(Integer) ? value : ((value / yield) + 0.5).floor
      end
    end
  end
end

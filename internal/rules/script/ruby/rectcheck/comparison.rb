# frozen_string_literal: true

module Rectcheck
  # Recognises a block that only compares a polygon's number of points or holes with a whole number.
  # The engine then does the work of `select`, and no polygon comes to Ruby.
  module Comparison
    MEASURES = { num_points: :points, holes: :holes }.freeze

    # For each operator, what to add to the number for the lower and the upper bound, and whether to invert.
    OPERATORS = { opt_lt: [nil, 0, false], opt_le: [nil, 1, false], opt_gt: [1, nil, false], opt_ge: [0, nil, false],
                  opt_eq: [0, 1, false], opt_neq: [0, 1, true] }.freeze
    SHORT_NUMBERS = { putobject_INT2FIX_0_: 0, putobject_INT2FIX_1_: 1 }.freeze

    class << self
      # The arguments for Collection#measuring, or nil for any other block.
      #: (Proc?) -> Array[untyped]?
      def filter_in(block)
        read, call, number, operator, *rest = instructions(block)
        return unless rest == [[:leave]] && read[0].to_s == 'getlocal_WC_0' && OPERATORS.key?(operator[0])

        measure = measure_in(call)
        number = number[0] == :putobject ? number[1] : SHORT_NUMBERS[number[0]]
        *bounds, invert = OPERATORS[operator[0]]
        [measure, *bounds.map { |extra| extra && (number + extra) }, invert] if measure && number.is_a?(Integer)
      end

      private

      # Those of a block whose only variable is its one parameter.
      #: (Proc?) -> Array[Array[untyped]]
      def instructions(block)
        *, variables, _, _, body = RubyVM::InstructionSequence.of(block)&.to_a
        variables&.size == 1 && block.arity == 1 ? body.grep(Array) - [[:nop]] : []
      end

      #: (Array[untyped]) -> Symbol?
      def measure_in(call)
        name = call[1][:mid] if call[0] == :opt_send_without_block
        return unless MEASURES.key?(name)

        MEASURES[name] unless Rectcheck.script?(RBA::DPolygon.instance_method(name).source_location[0])
      end
    end
  end
end

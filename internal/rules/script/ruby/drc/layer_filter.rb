# frozen_string_literal: true

module DRC
  # The layers that the arguments of `input` name: numbers, a LayerInfo, or texts such as "1/0-5;METAL".
  class LayerFilter
    NUMBERS = /(?:\*|\d+(?:\s*-\s*(?:\d+|\*))?)(?:\s*,\s*(?:\*|\d+(?:\s*-\s*(?:\d+|\*))?))*/.freeze
    NUMBERED = %r{\A(#{NUMBERS})(?:\s*/\s*(#{NUMBERS}))?\z}.freeze
    NAME = /\A(?:'(.*)'|"(.*)"|([A-Za-z_$][\w.$]*))(?:\s*\((.*)\))?\z/.freeze

    #: (Array[untyped]) -> void
    def initialize(arguments)
      arguments = ["#{arguments[0]}/#{arguments[1] || 0}"] if arguments.size.between?(1, 2) && arguments.all?(Integer)
      @terms = arguments.flat_map { |argument| terms(argument) }
      @tests = @terms.flat_map { |term| tests(term) }
    end

    #: (RBA::Layout) -> Array[Integer]
    def layers_of(layout)
      layout.layer_indexes.select { |index| @tests.any? { |test| test.call(layout.get_info(index)) } }
    end

    #: () -> String
    def to_s
      @terms.join(';')
    end

    private

    #: (untyped) -> Array[String]
    def terms(argument)
      case argument
      when RBA::LayerInfo then [argument.is_named? ? "'#{argument.name}'" : "#{argument.layer}/#{argument.datatype}"]
      when String then argument.split(';').map(&:strip)
      else raise TypeError, "#{argument.inspect} where a layer's numbers or name are needed"
      end
    end

    #: (String) -> Array[^(RBA::LayerInfo) -> bool]
    def tests(term)
      if (numbered = NUMBERED.match(term))
        layers, datatypes = [numbered[1], numbered[2] || '0'].map { |list| ranges(list) }
        return [->(info) { layers.any? { |r| r.cover?(info.layer) } && datatypes.any? { |r| r.cover?(info.datatype) } }]
      end
      named = NAME.match(term) or raise ArgumentError, "#{term.inspect} names no layer"
      [->(info) { info.name == named.captures.compact[0] }, *(tests(named[4].strip) if named[4])]
    end

    #: (String) -> Array[Range[Numeric]]
    def ranges(list)
      list.split(',').map do |range|
        ends = range.split('-').map(&:strip)
        ends.first.to_i..(ends.last == '*' ? Float::INFINITY : ends.last.to_i)
      end
    end
  end
end

# frozen_string_literal: true

module RBA
  # The numbers of a layer, its name, or both. A number that is absent is -1.
  class LayerInfo < Rectcheck::Base
    attr_accessor :layer, :datatype #: Integer
    attr_accessor :name #: String

    #: (String) -> LayerInfo
    def self.from_string(text)
      case text.strip
      when %r{\A(\d+)(?:\s*/\s*(\d+))?\z} then new(*Regexp.last_match.captures.map(&:to_i))
      when %r{\A(.*?)\s*\((\d+)(?:/(\d+))?\)\z}
        name, *numbers = Regexp.last_match.captures
        new(*numbers.map(&:to_i), name)
      else new(text.strip)
      end
    end

    #: (?(Integer | String), ?Integer, ?String) -> void
    def initialize(layer = -1, datatype = -1, name = '')
      super()
      @layer, @datatype, @name = layer.is_a?(String) ? [-1, -1, layer] : [layer, datatype, name]
    end

    { fields: -> { [layer, datatype, name] }, hash: -> { fields.hash }, inspect: -> { to_s },
      is_named?: -> { layer.negative? && !name.empty? }, anonymous?: -> { layer.negative? && name.empty? } }
      .each { |name, work| define_method(name, &work) }

    #: (untyped) -> bool
    def ==(other)
      other.is_a?(LayerInfo) && fields == other.fields
    end
    alias eql? ==

    # Whether the two mean one layer: by their numbers, or by name if neither has any.
    #: (LayerInfo) -> bool
    def is_equivalent?(other)
      layer == other.layer && datatype == other.datatype && (layer >= 0 || name == other.name)
    end

    #: () -> String
    def to_s
      return name if layer.negative?

      name.empty? ? "#{layer}/#{datatype}" : "#{name} (#{layer}/#{datatype})"
    end
  end
end

# frozen_string_literal: true

module Rectcheck
  # A whole number that is worked out when its value matters: a constant plus the sizes of some layers.
  # Scripts count many layers only to print the counts and their sum.
  class Count < Numeric
    class << self
      # The number of objects of a node: an Integer if that costs nothing.
      #: (Node) -> (Integer | Count)
      def of(node)
        Link.ask(:quick_count, { node: node }) || new(0, [node])
      end

      # Works out many counts in one pass over the chip.
      #: (Array[Count]) -> void
      def work_out(counts)
        nodes = counts.flat_map(&:nodes).uniq.reject { |node| known.key?(node) }
        known.update(nodes.zip(Link.ask(:counts, { nodes: nodes })).to_h) if nodes.any?
      end

      #: () -> Hash[Node, Integer]
      def known
        @known ||= {}.compare_by_identity
      end
    end

    attr_reader :constant #: Integer
    attr_reader :nodes #: Array[Node]

    #: (Integer, Array[Node]) -> void
    def initialize(constant, nodes)
      super()
      @constant = constant
      @nodes = nodes
    end

    #: () -> Integer
    def value
      @value ||= begin
        Count.work_out([self])
        constant + nodes.sum { |node| Count.known[node] }
      end
    end

    # All that an Integer can do, but for what follows, is done by the value.
    (Integer.instance_methods - Object.instance_methods + %i[<=> eql? hash is_a? kind_of? instance_of?] -
      %i[+ > coerce to_int zero? positive? singleton_method_added]).each do |name|
      define_method(name) do |*arguments, &block|
        value.public_send(name, *arguments.map { |other| Count === other ? other.value : other }, &block)
      end
    end

    #: (Numeric) -> Numeric
    def +(other)
      case other
      when Count then Count.new(constant + other.constant, nodes + other.nodes)
      when Integer then Count.new(constant + other, nodes)
      else value + other
      end
    end

    #: (Numeric) -> [Numeric, Numeric]
    def coerce(other)
      Integer === other ? [Count.new(other, []), self] : [other, value]
    end

    #: () -> bool
    def zero?
      return value.zero? if @value || constant != 0

      nodes.all? { |node| Link.ask(:empty, { node: node }) }
    end

    #: () -> bool
    def positive?
      constant.negative? ? value.positive? : constant.positive? || !zero?
    end

    #: (untyped) -> bool
    def ==(other)
      0.equal?(other) ? zero? : value == other
    end
    alias === ==

    #: (Numeric) -> bool
    def >(other)
      return positive? if 0.equal?(other)

      value > (Count === other ? other.value : other)
    end

    #: (*Integer) -> String
    def to_s(*base)
      ((base.empty? && Log.stand_in(self)) || value).to_s(*base)
    end
    alias inspect to_s

    #: () -> Integer
    def to_int
      formats = caller_locations(1, 1)[0].base_label.match?(/\A(%|format|sprintf)\z/)
      (formats && Log.stand_in(self)) || value
    end
  end
end

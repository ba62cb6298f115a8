# frozen_string_literal: true

module RBA
  # Choosing objects by a measure of their own. Each filter takes a value, or a lower and an upper bound
  # of which either may be nil, and then whether to keep the other objects.
  class Collection
    # How near two angles or ratios must be to count as equal.
    EPSILON = 1e-10

    class << self
      private

      # Filters by a whole number. The upper bound is left out.
      #: (Hash[Symbol, Symbol], ?bool) -> void
      def whole_filters(measures, both = false)
        measures.each do |name, measure|
          define_method(name) do |low, *high, invert|
            raise ArgumentError, 'too many arguments' if high.size > 1

            measuring(measure, low, high.empty? ? low + 1 : high[0], invert, both)
          end
        end
      end

      # Filters by an angle or a ratio. Two more flags tell whether each bound is included.
      #: (Hash[Symbol, Symbol], bool, ?bool) -> void
      def fraction_filters(measures, with_upper, both = false)
        measures.each do |name, measure|
          define_method(name) do |low, high, invert = :none, with_low = true, with_high = with_upper|
            return measuring(low.value, 1, nil, high, both) if low.is_a?(Edges::EdgeType)
            return measuring(measure, low - EPSILON, low + EPSILON, high, both) if invert == :none

            measuring(measure, low && (with_low ? low - EPSILON : low + EPSILON),
                      high && (with_high ? high + EPSILON : high - EPSILON), invert, both)
          end
        end
      end
    end

    # The objects for which a filter's `selected` is true.
    #: (untyped) -> Collection
    def filtered(filter)
      self.class.new(objects(subject).select { |object| filter.selected(object) })
    end

    # The objects that an operator's `process` makes of each object.
    #: (Operator) -> Collection
    def processed(operator)
      operator.result_class.new(objects(subject).flat_map { |object| operator.process(object) || [] })
    end

    in_place filter: :filtered, process: :processed
  end

  # What a script derives its own filters and operators from. Their hints are for cells, which we flatten.
  class Operator < Rectcheck::Base
    %i[is_isotropic is_scale_invariant is_isotropic_and_scale_invariant].each { |hint| define_method(hint) { nil } }
    attr_writer :wants_variants #: bool
  end

  %w[Polygon Edge EdgePair Text].each { |name| const_set("#{name}Filter", Class.new(Operator)) }
  {
    Region: %w[Polygon EdgeToPolygon EdgePairToPolygon TextToPolygon], Edges: %w[Edge PolygonToEdge EdgePairToEdge],
    EdgePairs: %w[EdgePair PolygonToEdgePair EdgeToEdgePair], Texts: %w[Text]
  }.each do |result, names|
    names.each do |name|
      const_set("#{name}Operator", Class.new(Operator) { define_method(:result_class) { RBA.const_get(result) } })
    end
  end
end

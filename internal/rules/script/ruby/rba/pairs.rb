# frozen_string_literal: true

module RBA
  # Pairs of edges, as checks give them.
  class EdgePairs < Collection
    #: () -> Symbol
    def kind
      :pairs
    end

    # Adds a pair, or makes one of two edges.
    #: (untyped, ?Edge) -> self
    def insert(object, second = nil)
      super(second ? EdgePair.new(object, second) : object)
    end

    %i[edges first_edges second_edges].each { |name| define_method(name) { derive(name, :edges) } }

    # The first edges as `drc` expressions mean them: both of a symmetric pair.
    #: () -> Edges
    def primary_edges
      derive(:first_edges, :edges, { both: true })
    end

    # The edges that those leave.
    #: () -> Edges
    def secondary_edges
      derive(:second_edges, :edges, { both: true })
    end

    #: (?Integer) -> Region
    def polygons(enlargement = 0)
      to_polygons(:polygons, { x: enlargement })
    end

    whole_filters with_length: :length, with_distance: :distance, with_area: :area
    whole_filters({ with_length_both: :length }, true)
    fraction_filters({ with_angle: :angle, with_abs_angle: :absolute_angle, with_internal_angle: :internal_angle },
                     false)
    fraction_filters({ with_angle_both: :angle, with_abs_angle_both: :absolute_angle }, false, true)

    private

    #: (untyped) -> Array[EdgePair]
    def plain(pair)
      [insertable(pair, EdgePair).dup]
    end

    #: (Hash[Symbol, untyped]) -> EdgePair
    def object_from(fields)
      EdgePair.from_go(fields)
    end
  end

  # Labels.
  class Texts < Collection
    #: () -> Symbol
    def kind
      :texts
    end

    alias & interacting
    alias and interacting
    alias - not_interacting
    alias not not_interacting

    #: (?Integer) -> Region
    def polygons(enlargement = 1)
      extents(enlargement)
    end

    private

    #: (untyped) -> Array[Text]
    def plain(text)
      [insertable(text, Text).dup]
    end

    #: (Hash[Symbol, untyped]) -> Text
    def object_from(fields)
      Text.from_go(fields)
    end
  end
end

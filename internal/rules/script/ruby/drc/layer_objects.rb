# frozen_string_literal: true

module DRC
  # A layer's objects one by one, in micrometres.
  class DRCLayer
    #: (*untyped) -> self
    def insert(*objects)
      tap { data.insert(in_units(objects)) }
    end

    #: () { (untyped) -> void } -> void
    def each
      subjects.each { |object| yield object.to_dtype(@engine.dbu) }
    end

    #: () { (untyped) -> boolish } -> DRCLayer
    def select(&block)
      filter = Rectcheck::Comparison.filter_in(block) if data.is_a?(RBA::Region)
      return layer(polygon_copy(data.measuring(*filter))) if filter

      layer(data.class.new(subjects.select { |object| yield object.to_dtype(@engine.dbu) }))
    end

    { collect: nil, collect_to_region: :Region, collect_to_edges: :Edges,
      collect_to_edge_pairs: :EdgePairs }.each do |name, kind|
      define_method(name) do |&block|
        made = subjects.map { |object| block.call(object.to_dtype(@engine.dbu)) }
        layer((kind ? RBA.const_get(kind) : data.class).new(in_units(made)))
      end
    end

    private

    # The polygons in a new, flat region, as a block would have gathered them.
    #: (RBA::Region) -> RBA::Region
    def polygon_copy(region)
      RBA::Region.new.hold(region.node).stored_as(region.stored)
    end

    #: () -> Array[untyped]
    def subjects
      (data.respond_to?(:each_merged) ? data.each_merged : data.each).to_a
    end

    #: (Array[untyped]) -> Array[untyped]
    def in_units(objects)
      objects.flatten.select(&:itself).map do |object|
        next object.data if object.is_a?(DRCLayer)

        object.is_a?(RBA::Geometry) && !object.whole? ? object.to_itype(@engine.dbu) : object
      end
    end
  end
end

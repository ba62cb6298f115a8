# frozen_string_literal: true

module DRC
  # Where layers come from: a cell of a layout, or a part of it. It never changes.
  class DRCSource < Rectcheck::Base
    attr_reader :layout #: RBA::Layout
    attr_reader :path #: String?

    # Without a cell, the layout's only top cell is taken once one is needed.
    #: (DRCEngine, RBA::Layout, RBA::Cell?, String?, ?Hash[Symbol, untyped]) -> void
    def initialize(engine, layout, cell, path, choices = {})
      super()
      @engine = engine
      @layout = layout
      @cell_obj = cell
      @path = path
      @choices = choices
      @views = {}
    end

    #: () -> RBA::Cell
    def cell_obj
      @cell_obj ||= layout.cell(Rectcheck::Link.ask(:top, { layout: layout.number }))
    end

    #: () -> String
    def cell_name
      cell_obj.name
    end

    #: (String) -> DRCSource
    def cell(name)
      found = Rectcheck::Link.ask(:top, { layout: layout.number, name: name })
      DRCSource.new(@engine, layout, layout.cell(found), path, @choices)
    end

    #: () -> Array[RBA::LayerInfo]
    def layers
      layout.layer_infos.dup
    end

    #: (*String) -> DRCSource
    def select(*filters)
      with(filters: [*@choices[:filters], *filters.flatten])
    end

    %i[clip touching overlapping].each do |mode|
      define_method(mode) do |*corners|
        corners = corners.map { |corner| corner.is_a?(Numeric) ? Units.microns(corner) : corner }
        box = RBA::DBox.new(*corners) if corners.any?
        with(mode: box && mode, box: box && @choices[:box] ? box & @choices[:box] : box)
      end
    end

    #: (*untyped) -> DRCSource
    def global_transform(*parts)
      with(transformation: parts.reverse.map { |part| RBA::DCplxTrans.new(part) }.reduce(RBA::DCplxTrans.new, :*))
    end

    #: () -> RBA::DCplxTrans
    def global_transformation
      @choices[:transformation] || RBA::DCplxTrans.new
    end

    { polygons: :region, labels: :texts, edges: :edges, edge_pairs: :pairs }.each do |name, kind|
      define_method(name) { |*arguments| DRCLayer.new(@engine, read(kind, arguments)) }
    end

    #: (*untyped) -> DRCLayer
    def input(*arguments)
      polygons(*arguments).tap { |layer| layer.data.labels = read(:texts, arguments.grep_v(DRCPropertySelector)) }
    end

    #: () -> DRCLayer
    def make_layer
      polygons
    end

    #: (?String) -> DRCLayer
    def extent(pattern = nil)
      return DRCLayer.new(@engine, cell_boxes(pattern)) if pattern

      box = [global_transformation * cell_obj.dbbox, *([@choices[:box]] if @choices[:box])].reduce(:&)
      DRCLayer.new(@engine, RBA::Region.new(box.to_itype(@engine.dbu)))
    end

    #: () -> String
    def inspect
      "#<#{self.class}>"
    end

    private

    #: (Hash[Symbol, untyped]) -> DRCSource
    def with(choices)
      DRCSource.new(@engine, layout, @cell_obj, path, @choices.merge(choices))
    end

    #: (Symbol, Array[untyped]) -> RBA::Collection
    def read(kind, arguments)
      selector = DRCPropertySelector.take(arguments = arguments.dup)
      filter = LayerFilter.new(arguments)
      wanted = selector && selector.value != {}
      return annotated(kind, filter, selector.value) if wanted && layout.number_with_properties

      indexes = filter.layers_of(layout)
      changes = indexes.any? { |index| layout.changes.key?(index) } ? layout.changes.values.sum : 0
      finished(vetted(RBA::Collection.drawn(kind, @views[changes] ||= view, indexes, filter.to_s)))
    end

    # The objects with the properties that the file gives them, under new names if there are any.
    #: (Symbol, LayerFilter, Hash[untyped, untyped]?) -> RBA::Collection
    def annotated(kind, filter, names)
      indexes = filter.layers_of(layout)
      Rectcheck.refuse("reading #{kind} with their properties") unless %i[region texts].include?(kind)
      Rectcheck.refuse('reading the properties of a layer that was changed') if (indexes & layout.changes.keys).any?

      whole = @views[:properties] ||= view(layout: layout.number_with_properties)
      plain = vetted(RBA::Collection.drawn(kind, whole, indexes, filter.to_s))
      data = plain.tagged_result(Rectcheck::TaggedNode.new(:annotated, plain.stored.kind, [plain.stored]))
      finished(names ? data.renamed(names) : data)
    end

    # Scripts may rescue the error that they asked for, so it has KLayout's words.
    #: (RBA::Collection) -> RBA::Collection
    def vetted(data)
      return data unless data.kind == :region && @engine.is_deep? && @engine.deep_reject_odd_polygons

      found = Rectcheck::Link.ask(:twisted, { node: data.stored }) or return data
      polygon = RBA::Polygon.new(found[:points].map { |point| RBA::Point.new(*point.values) })
      raise "'input': Non-orientable polygon encountered: #{polygon} in cell #{found[:cell]} in Region::initialize"
    end

    #: (String) -> RBA::Region
    def cell_boxes(pattern)
      finished(RBA::Collection.drawn(:region, view(boxes: layout.cells(pattern).map(&:cell_index)), [0], ''))
    end

    #: (RBA::Collection) -> RBA::Collection
    def finished(data)
      data.deep = @engine.is_deep?
      return data unless @choices[:mode] == :clip

      window = RBA::Region.new(@choices[:box].to_itype(@engine.dbu))
      return data & window unless data.tagged? && data.kind == :region

      (Primary.new & Secondary.new(window)).run(data, { copy: true })
    end

    # Has Go prepare the part of the layout that was chosen, in the script's database unit: see type choice.
    #: (?Hash[Symbol, untyped]) -> Integer
    def view(more = {})
      to_units = RBA::VCplxTrans.new(1 / @engine.dbu) * global_transformation * RBA::CplxTrans.new(layout.dbu)
      choice = { switches: switches, transformation: to_units.for_go }
      if %i[touching overlapping].include?(@choices[:mode])
        choice[:window] = @choices[:box].to_itype(@engine.dbu).enlarged(@choices[:mode] == :touching ? 0 : -1).fields
      end
      Rectcheck::Link.ask(:view, cell_obj.for_go.merge(choice, more))
    end

    # For each cell that a filter names, whether the last such filter turns it on.
    #: () -> Hash[Integer, bool]
    def switches
      @choices.fetch(:filters, []).each_with_object({}) do |filter, states|
        cells = filter == '-' ? [cell_obj] : layout.cells(filter.sub(/\A[-+]/, ''))
        cells.each { |cell| states[cell.cell_index] = !filter.start_with?('-') }
      end
    end
  end
end

# frozen_string_literal: true

module DRC
  # A layer's share in an antenna ratio: its value is the layer, and factors for area and perimeter.
  class DRCAreaAndPerimeter < Option; end

  # The connections between layers, and the questions about their nets. Nothing is worked out until an
  # answer is needed. The nets are those of the flat layout.
  class DRCNetter < Rectcheck::Base
    Node = Rectcheck::Node
    TaggedNode = Rectcheck::TaggedNode

    #: (DRCEngine) -> void
    def initialize(engine)
      super()
      @engine = engine
      clear_connections
    end

    #: () -> nil
    def clear_connections
      @positions = {}.compare_by_identity
      @conductors = []
      @wiring = { connections: [], globals: [], joins: [] }
      nil
    end

    #: (DRCLayer, DRCLayer) -> nil
    def connect(first, second)
      @wiring[:connections] += [[register(first), register(second)]]
      nil
    end
    alias soft_connect connect

    #: (DRCLayer, String) -> nil
    def connect_global(layer, name)
      @wiring[:globals] += [{ layer: register(layer), name: name.to_s }]
      nil
    end
    alias soft_connect_global connect_global

    #: (*String) -> nil
    def connect_implicit(*cells, pattern)
      join_by_name(cells, { pattern: Rectcheck::Glob.for_go(pattern) })
    end

    #: (*(String | Array[String])) -> nil
    def connect_explicit(*cells, names)
      choices = names.map { |name| Rectcheck::Glob.escape(name) }.join(',')
      join_by_name(cells, { pattern: Rectcheck::Glob.for_go("{#{choices}}"), together: true })
    end

    # These matter only to a netlist that is written or compared.
    %i[name name_prefix top_level device_scaling ignore_extraction_errors].each do |name|
      define_method(name) { |*| nil }
    end

    #: (untyped, untyped, Numeric, *untyped) -> DRCLayer
    def antenna_check(gate, metal, ratio, *diodes)
      labels, diodes = diodes.partition { |argument| argument.is_a?(DRCLayer) && argument.texts? }
      diodes = diodes.map { |given| diode(given) }
      rule = { gate: surface(gate), metal: surface(metal), ratio: Units.plain(ratio), diodes: diodes }
      params = { antenna: rule, layers: [rule[:metal][:layer]], unit: @engine.dbu }
      gates = @conductors[rule[:gate][:layer] - 1]
      labels.each { |layer| layer.data.insert(RBA::Collection.of(ask(Node, :antenna, :texts, gates.node, params))) }
      DRCLayer.new(@engine, gates.result(ask(Node, :antenna, :region, gates.node, params)).merged_as(false))
    end

    #: (DRCLayer, Hash[untyped, DRCLayer], String, ?Hash[untyped, untyped]) -> DRCLayer
    def evaluate_nets(primary, secondaries, formula, variables = {})
      layers = secondaries.to_h { |name, layer| [name.to_s, position(layer)] }
      params = { layers: [position(primary)], unit: @engine.dbu,
                 program: @engine._program(formula, variables, { layers: layers }) }
      named = formula.match?(/\bnet\b/)
      warn_of_lower_labels('*') if named
      made = ask(TaggedNode, :evaluate_nets, :region, primary.data.node, params, named)
      DRCLayer.new(@engine, primary.data.tagged_result(made))
    end

    # The polygons of a layer with the numbers of their nets. Filters are a pattern for the net's name, which
    # may follow one for its cell, or nets that were probed.
    #: (DRCLayer, untyped, Array[String | RBA::Net]) -> RBA::Region
    def nets_of(layer, property, filters)
      # So it is in KLayout's deep mode, and gf180mcu's script relies on it.
      return layer.data.result(Node.nothing(:region)) if layer.data.is_deep? && !@positions.key?(layer.data)

      nets, (*cells, pattern) = filters.partition { |filter| filter.is_a?(RBA::Net) }
      params = { layers: [position(layer), *nets.map { |net| net.cluster_id - 1 }], name: property&.to_s,
                 pattern: pattern && Rectcheck::Glob.for_go(pattern) }
      return RBA::Region.new unless in_top_cell?(cells)

      warn_of_lower_labels(pattern) if pattern && cells.all? { |cell| names_lower_cell?(cell) }
      plain = conductor(layer).node
      made = ask(TaggedNode, :nets, :region, plain, params, true)
      made.plain = plain if filters.empty?
      layer.data.tagged_result(made)
    end

    # The number and the name of each net that lies at one of some points, in database units.
    #: (RBA::Region, Array[RBA::Point]) -> Array[[Integer, String]]
    def nets_at(region, points)
      probes = RBA::Texts.new(points.map { |point| RBA::Text.new('', point.x, point.y) }).node
      params = { layers: [position(DRCLayer.new(@engine, region))] }
      RBA::Collection.of(ask(Node, :net_at, :texts, probes, params, true)).map do |text|
        number, name = text.string.split(/ /, 2)
        [number.to_i, name]
      end
    end

    # The same for the nets whose names match a pattern.
    #: (String) -> Array[[Integer, String]]
    def nets_named(pattern)
      @positions.keys.grep(RBA::Region).flat_map do |region|
        polygons = nets_of(DRCLayer.new(@engine, region), nil, [pattern])
        nets_at(region, polygons.map { |polygon| polygon.each_point_hull.first })
      end.uniq.sort
    end

    #: () -> RBA::LayoutToNetlist
    def l2n_data
      @l2n_data ||= RBA::LayoutToNetlist.new(self, @engine)
    end

    #: () -> RBA::Netlist
    def netlist
      l2n_data.netlist
    end

    private

    # The position of a layer among the inputs of a question.
    #: (untyped) -> Integer
    def register(layer)
      unless layer.is_a?(DRCLayer) && (layer.polygons? || layer.texts?)
        raise TypeError, 'only layers of polygons or texts can be connected'
      end

      @positions[layer.data] ||= (@conductors << (layer.texts? ? layer.data.for_nets : layer.data.dup)).size
    end

    #: (untyped) -> Integer
    def position(layer)
      raise TypeError, "#{layer.inspect} where a layer is needed" unless layer.is_a?(DRCLayer)

      @positions[layer.data] or raise 'a layer whose nets are asked for must be in a connect statement first'
    end

    # A layer as it was when it was connected.
    #: (DRCLayer) -> RBA::Collection
    def conductor(layer)
      @conductors[position(layer) - 1]
    end

    #: (DRCLayer | DRCAreaAndPerimeter) -> Hash[Symbol, Numeric]
    def surface(given)
      layer, area, perimeter = given.is_a?(DRCAreaAndPerimeter) ? given.value : [given, 1, 0]
      { layer: position(layer), area: area, perimeter: perimeter }
    end

    #: (DRCLayer | [DRCLayer, Numeric]) -> Hash[Symbol, Numeric]
    def diode(given)
      layer, raised = given.is_a?(Array) ? given : [given, 0]
      { layer: register(layer), raise: Units.plain(raised) }
    end

    #: (Array[String], Hash[Symbol, untyped]) -> nil
    def join_by_name(cells, join)
      return unless in_top_cell?(cells)

      @wiring[:joins] += [join]
      return unless cells.any? && names_lower_cell?(cells[0])

      Rectcheck::Link.tell(:warn, { text: "nets are joined by name only in the top cell, though '#{cells[0]}' " \
                                          'names other cells too' })
      nil
    end

    #: (String) -> bool
    def names_lower_cell?(pattern)
      @engine.source.layout.cells(pattern).any? { |cell| cell.name != @engine.source.cell_name }
    end

    # KLayout also finds a net by a label in a placed cell.
    #: (String) -> void
    def warn_of_lower_labels(pattern)
      lower = @positions.keys.any? do |data|
        labels = data.kind == :texts ? data : data.labels
        labels && [labels, labels.for_nets].map { |some| some.with_match(pattern, false).count.to_i }.reduce(:>)
      end
      return unless lower

      Rectcheck::Link.tell(:warn, { text: "labels below the top cell match '#{pattern}', but name no net here: " \
                                          'KLayout may find more nets, and more violations' })
    end

    # Whether a pattern for cells, if there is one, names the top cell.
    #: (Array[String]) -> bool
    def in_top_cell?(patterns)
      raise ArgumentError, 'too many arguments' if patterns.size > 1
      return true if patterns.empty? || Rectcheck::Glob.match?(patterns[0], @engine.source.cell_name)

      Rectcheck.refuse('naming the nets of a cell below the top') if @engine.source.layout.cells(patterns[0]).any?
      false
    end

    # A node that asks about the nets. The labels that `input` read with a layer are only fetched if names matter.
    #: (Class, Symbol, Symbol, Node, Hash[Symbol, untyped], ?boolish) -> Node
    def ask(type, operation, kind, first, params, named = false)
      inputs = [first, *@conductors.map(&:node)]
      labels = []
      @conductors.each.with_index(1) do |conductor, position|
        next unless (named || @wiring[:joins].any?) && conductor.kind == :region && conductor.labels

        labels << [inputs.size, position]
        inputs << conductor.labels.for_nets.node
      end
      type.new(operation, kind, inputs, params.merge(wiring: @wiring.merge(labels: labels)))
    end
  end

  # The default netter's methods are global functions.
  class DRCEngine
    %i[connect soft_connect connect_global soft_connect_global connect_implicit connect_explicit clear_connections
       antenna_check evaluate_nets l2n_data netlist name name_prefix top_level device_scaling
       ignore_extraction_errors].each do |name|
      define_method(name) { |*arguments| _netter.public_send(name, *arguments) }
    end

    { area_only: 1, area_and_perimeter: 1, perimeter_only: 0 }.each do |word, area|
      define_method(word) do |layer, *thickness|
        raise ArgumentError, 'wrong number of arguments' if thickness.size != (word == :area_only ? 0 : 1)

        DRCAreaAndPerimeter.new([layer, area, Units.microns(thickness[0] || 0)])
      end
    end

    #: () -> DRCNetter
    def netter
      DRCNetter.new(self)
    end

    #: () -> DRCNetter
    def _netter
      @_netter ||= netter
    end
  end

  # A layer's nets.
  class DRCLayer
    operation(:nets) do |*arguments|
      property = DRCPropertyName.take(arguments) || DRCPropertyName.new(0)
      netters, filters = arguments.partition { |argument| argument.is_a?(DRCNetter) }
      (netters.last || @engine._netter).nets_of(self, property.value, filters)
    end
  end

  # Only the labels of the top cell name nets; those of other cells name the cells' own pins.
  module LabelsOfTop
    private

    #: (Symbol, Array[untyped]) -> RBA::Collection
    def read(kind, arguments)
      return super unless kind == :texts

      super.tap do |texts|
        texts.of_top = -> { select('-*', "+#{Rectcheck::Glob.escape(cell_name)}").labels(*arguments).data }
      end
    end
  end
  DRCSource.prepend LabelsOfTop
end

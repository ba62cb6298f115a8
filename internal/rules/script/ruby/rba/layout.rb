# frozen_string_literal: true

module RBA
  # A handle to a layout that Go holds. A script can read it, add cells, and output layers to it.
  class Layout < Rectcheck::Base
    Link = Rectcheck::Link

    attr_reader :dbu #: Float
    attr_reader :layer_infos #: Array[LayerInfo]

    # The number by which Go knows it.
    attr_reader :number #: Integer

    # For each layer that the script has drawn on, how often it has.
    attr_reader :changes #: Hash[Integer, Integer]

    #: (?bool) -> void
    def initialize(_editable = true)
      super()
      describe(Link.ask(:layout))
    end

    #: (String) -> self
    def read(path)
      Rectcheck.refuse('reading a file into a layout that has cells') if @cells.any?
      describe(Link.ask(:layout, { path: path.to_s }))
    end

    #: (String) -> self
    def write(path)
      tap { Link.ask(:write, { layout: number, path: File.expand_path(path) }) }
    end

    # The number of the same file when it is read with its properties, or nil if it has none.
    #: () -> Integer?
    def number_with_properties
      (@with_properties ||= [Link.ask(:properties, { layout: number })])[0]
    end

    #: (Float) -> void
    def dbu=(value)
      Link.tell(:unit, { layout: number, dbu: @dbu = value.to_f })
    end

    #: (String | Integer) -> Cell?
    def cell(which)
      which.is_a?(Integer) ? @cells[which] : each_cell.find { |candidate| candidate.name == which }
    end

    #: (String) -> bool
    def has_cell?(name)
      !cell(name).nil?
    end

    # The number of cells, or those whose name matches a pattern.
    #: (?String) -> (Integer | Array[Cell])
    def cells(pattern = nil)
      pattern ? each_cell.select { |cell| Rectcheck::Glob.match?(pattern, cell.name) } : each_cell.count
    end

    # A cell without a name stands for a repeated shape, which scripts see in its parent.
    #: () ?{ (Cell) -> void } -> untyped
    def each_cell(&block)
      @cells.reject { |cell| cell.name.empty? }.each(&block)
    end

    #: () -> Array[Cell]
    def top_cells
      @cells.values_at(*Link.ask(:tops, { layout: number }))
    end

    #: () -> Cell?
    def top_cell
      tops = top_cells
      raise "the layout has several top cells: #{tops.first(10).map(&:name).join(', ')}" if tops.size > 1

      tops[0]
    end

    #: (String) -> Cell
    def create_cell(name)
      name = (1..).lazy.map { |n| "#{name}$#{n}" }.find { |free| !has_cell?(free) } if has_cell?(name)
      Link.tell(:cell, { layout: number, name: name })
      @cells.push(Cell.new(self, @cells.size, name)).last
    end

    #: () -> Array[Integer]
    def layer_indexes
      layer_infos.each_index.to_a
    end
    alias layer_indices layer_indexes

    #: (Integer) -> LayerInfo
    def get_info(index)
      layer_infos.fetch(index)
    end

    #: (*untyped) -> Integer?
    def find_layer(*which)
      wanted = which[0].is_a?(LayerInfo) ? which[0] : LayerInfo.new(*which)
      layer_infos.index { |info| info.is_equivalent?(wanted) }
    end

    # Finds a layer, or adds it.
    #: (*untyped) -> Integer
    def layer(*which)
      find_layer(*which) || begin
        info = which[0].is_a?(LayerInfo) ? which[0].dup : LayerInfo.new(*which)
        Link.tell(:layer, { layout: number, layer: { Number: info.layer, Datatype: info.datatype, Name: info.name } })
        layer_infos.push(info).size - 1
      end
    end

    #: () -> String
    def inspect
      "#<#{self.class}>"
    end

    private

    #: (Hash[Symbol, untyped]) -> self
    def describe(facts)
      @number, @dbu = facts.values_at(:number, :dbu)
      @layer_infos = Array(facts[:layers]).map { |fields| LayerInfo.new(*fields.values) }
      @cells = Array(facts[:cells]).each_with_index.map { |name, index| Cell.new(self, index, name) }
      @with_properties = nil
      @changes = Hash.new(0)
      self
    end
  end

  # A cell of a layout.
  class Cell < Rectcheck::Base
    attr_reader :layout #: Layout
    attr_reader :cell_index #: Integer
    attr_reader :name #: String
    alias basic_name name

    #: (Layout, Integer, String) -> void
    def initialize(layout, index, name)
      super()
      @layout = layout
      @cell_index = index
      @name = name
    end

    # How messages to Go name the cell.
    #: () -> Hash[Symbol, Integer]
    def for_go
      { layout: layout.number, cell: cell_index }
    end

    #: (?Integer) -> Box
    def bbox(layer = nil)
      layer ? Region.new(begin_shapes_rec(layer)).bbox : Box.new(*Rectcheck::Link.ask(:cell_bounds, for_go))
    end
    alias bbox_per_layer bbox

    #: (?Integer) -> DBox
    def dbbox(layer = nil)
      bbox(layer).to_dtype(layout.dbu)
    end
    alias dbbox_per_layer dbbox

    #: (Integer) -> Shapes
    def shapes(layer)
      Shapes.new(self, layer)
    end

    #: (Integer) ?{ (Shape) -> void } -> untyped
    def each_shape(layer, &block)
      shapes(layer).each(&block)
    end

    #: (Integer) -> RecursiveShapeIterator
    def begin_shapes_rec(layer)
      RecursiveShapeIterator.new(layout, self, layer)
    end

    # Places another cell of the layout in this one.
    #: (CellInstArray) -> void
    def insert(instance)
      layout.layer_indexes.each { |layer| layout.changes[layer] += 1 }
      Rectcheck::Link.tell(:place, for_go.merge(instance.for_go(layout.dbu)))
    end

    # Adds the objects of a node to a layer. With `replace`, the layer is first cleared in all cells.
    #: (Integer, Rectcheck::Node, ?bool) -> void
    def draw(layer, node, replace = false)
      layout.changes[layer] += 1
      Rectcheck::Link.tell(:draw, for_go.merge(layer: layer, node: node, replace: replace))
    end

    #: () -> String
    def inspect
      "#<#{self.class} #{name}>"
    end
  end

  # A single placement of a cell.
  class CellInstArray < Rectcheck::Base
    #: (Cell | Integer, Transformation | Place) -> void
    def initialize(cell, transformation)
      super()
      @cell_index = cell.is_a?(Cell) ? cell.cell_index : cell
      @transformation = DCplxTrans.new(transformation)
    end

    #: (Float) -> Hash[Symbol, untyped]
    def for_go(dbu)
      unit = is_a?(DCellInstArray) ? dbu : 1.0
      { placed: @cell_index, transformation: (VCplxTrans.new(1 / unit) * @transformation * CplxTrans.new(unit)).for_go }
    end
  end

  # The same in micrometres.
  class DCellInstArray < CellInstArray; end

  # All shapes on a layer under a cell. A script can only make a collection of them.
  class RecursiveShapeIterator < Rectcheck::Base
    #: (Layout, Cell, Integer) -> void
    def initialize(_layout, cell, layer)
      super()
      @cell = cell
      @layer = layer
    end

    #: (Symbol) -> Collection
    def collection(kind)
      view = Rectcheck::Link.ask(:view, @cell.for_go)
      Collection.drawn(kind, view, [@layer], @cell.layout.get_info(@layer).to_s)
    end
  end
end

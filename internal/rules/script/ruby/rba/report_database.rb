# frozen_string_literal: true

module RBA
  # A report. Its categories are the rules, and its items are kept until the script ends.
  class ReportDatabase < Rectcheck::Base
    attr_accessor :description #: String
    attr_reader :number #: Integer

    #: (Integer, String) -> void
    def initialize(number, description)
      super()
      @number = number
      @description = description
      @categories = []
      @by_name = {}
      @items = []
    end

    #: () ?{ (RdbCategory) -> void } -> untyped
    def each_category(&block)
      @categories.reject(&:parent).each(&block)
    end

    #: (String) -> RdbCategory?
    def category_by_path(path)
      @categories.find { |category| category.path == path }
    end

    # Takes a name, or a parent and a name.
    #: (*(RdbCategory | String)) -> RdbCategory
    def create_category(*parent, name)
      category = RdbCategory.new(name.to_s, *parent)
      @by_name[[parent[0], category.name]] ||= category
      @categories.push(category).last
    end

    #: (RdbCell, RdbCategory) -> RdbItem
    def create_item(cell, category)
      @items.push(RdbItem.new(cell, category)).last
    end

    # Finds or makes the category at the end of a list of names.
    #: (Array[String]) -> RdbCategory
    def category_at(names)
      names.reduce(nil) { |parent, name| @by_name[[parent, name]] || create_category(*parent, name) }
    end

    # Makes the objects of a node markers of a category.
    #: (RdbCell, RdbCategory, Rectcheck::Node) -> void
    def mark(cell, category, node)
      category.used = true
      fields = { report: @number, id: category.path, description: category.description, node: node }
      Rectcheck::Link.tell(:output, cell.cell.for_go.merge(fields))
    end

    # Sends the items, and the categories that have none.
    #: (RdbCell) -> void
    def finish(default_cell)
      @items.group_by { |item| [item.cell, item.category] }.each do |(cell, category), items|
        items.flat_map(&:markers).group_by { |shape| collection_for(shape) }.each do |kind, shapes|
          Rectcheck.at(category.place) { mark(cell, category, kind.new(shapes).markers) }
        end
      end
      (@categories - @categories.map(&:parent)).reject(&:used).each do |category|
        Rectcheck.at(category.place) { mark(default_cell, category, Rectcheck::Node.nothing(:region)) }
      end
    end

    private

    #: (Geometry) -> Class
    def collection_for(shape)
      { Edge => Edges, EdgePair => EdgePairs, Text => Texts }.fetch(shape.class, Region)
    end
  end

  # A rule of a report.
  class RdbCategory < Rectcheck::Base
    attr_reader :name #: String
    attr_reader :parent #: RdbCategory?
    attr_reader :place #: place
    attr_accessor :description #: String
    attr_accessor :used #: bool

    #: (String, ?RdbCategory) -> void
    def initialize(name, parent = nil)
      super()
      @name = name
      @parent = parent
      @description = ''
      @place = Rectcheck.place
      @used = false
    end

    #: () -> String
    def path
      parent ? "#{parent.path}.#{name}" : name
    end
  end

  # The cell in whose frame markers lie.
  class RdbCell < Rectcheck::Base
    attr_reader :cell #: Cell

    #: (Cell) -> void
    def initialize(cell)
      super()
      @cell = cell
    end

    #: () -> String
    def name
      cell.name
    end
  end

  # A shape, a text or a number of an item.
  class RdbItemValue < Rectcheck::Base
    attr_reader :value #: untyped

    #: (untyped) -> void
    def initialize(value)
      super()
      @value = value
    end
  end

  # A violation that the script words itself.
  class RdbItem < Rectcheck::Base
    attr_reader :cell #: RdbCell
    attr_reader :category #: RdbCategory

    #: (RdbCell, RdbCategory) -> void
    def initialize(cell, category)
      super()
      @cell = cell
      @category = category
      @shapes = []
    end

    # What is no shape goes to the log.
    #: (untyped) -> void
    def add_value(value)
      value = value.value if value.is_a?(RdbItemValue)
      value.is_a?(Geometry) ? @shapes << value : $stdout.write("#{category.path}: #{value}\n")
    end

    # In database units. An item without a shape marks the whole cell, and a box without area is an edge.
    #: () -> Array[Geometry]
    def markers
      (@shapes.empty? ? [cell.cell.dbbox] : @shapes).map do |shape|
        shape = shape.to_itype(DRC::DRCEngine.current.dbu) unless shape.whole?
        shape.is_a?(Box) && shape.area.zero? ? Edge.new(shape.p1, shape.p2) : shape
      end
    end
  end
end

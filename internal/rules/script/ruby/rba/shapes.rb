# frozen_string_literal: true

module RBA
  # What one cell draws on one layer.
  class Shapes < Rectcheck::Base
    include Enumerable

    #: (Cell, Integer) -> void
    def initialize(cell, layer)
      super()
      @cell = cell
      @layer = layer
    end

    #: () ?{ (Shape) -> void } -> untyped
    def each
      return to_enum unless block_given?

      dbu = @cell.layout.dbu
      drawn = Rectcheck::Link.ask(:shapes, @cell.for_go.merge(layer: @layer))
      drawn[:rects]&.each { |sides| yield Shape.new(Box.new(*sides), dbu) }
      drawn[:polygons]&.each { |ring| yield Shape.new(Polygon.new(points(ring)), dbu) }
      drawn[:paths]&.each { |path| yield Shape.new(Path.new(points(path[:Points]), *path.values[1, 4]), dbu) }
      drawn[:texts]&.each { |fields| yield Shape.new(Text.from_go(fields), dbu) }
    end
    alias size count

    #: () -> bool
    def is_empty?
      none?
    end

    # Takes a shape in either unit, or a collection.
    #: (untyped) -> void
    def insert(object)
      object = object.to_itype(@cell.layout.dbu) if object.is_a?(Geometry) && !object.whole?
      kind = { Edge => Edges, EdgePair => EdgePairs, Text => Texts }.fetch(object.class, Region)
      @cell.draw(@layer, (object.is_a?(Collection) ? object : kind.new(object)).markers)
    end

    private

    #: (Array[Hash[Symbol, Integer]]?) -> Array[Point]
    def points(list)
      Array(list).map { |place| Point.new(place[:X], place[:Y]) }
    end
  end

  # A box, polygon, path or text as it is drawn.
  class Shape < Rectcheck::Base
    #: (Geometry, Float) -> void
    def initialize(object, dbu)
      super()
      @object = object
      @dbu = dbu
    end

    { box: Box, polygon: Polygon, path: Path, text: Text }.each do |name, kind|
      define_method("is_#{name}?") { @object.is_a?(kind) }
      define_method(name) { @object if @object.is_a?(kind) } unless name == :polygon
      define_method("d#{name}") { public_send(name)&.to_dtype(@dbu) }
    end

    { is_valid?: -> { true }, is_null?: -> { false }, is_edge?: -> { false }, bbox: -> { @object.bbox },
      dbbox: -> { bbox.to_dtype(@dbu) }, area: -> { is_text? ? 0 : @object.area.to_i },
      darea: -> { area * @dbu * @dbu }, text_string: -> { text.string }, text_pos: -> { text.position.to_v },
      path_width: -> { path.width }, to_s: -> { "#{@object.family.downcase} #{@object}" } }
      .each { |name, work| define_method(name, &work) }

    #: () -> Polygon?
    def polygon
      return if is_text?

      is_path? ? path.polygon : Polygon.new(@object)
    end

    #: () ?{ (Point) -> void } -> untyped
    def each_point(&block)
      (path || Path.new).each_point(&block)
    end
  end
end

# frozen_string_literal: true

module RBA
  # Polygons. The node is always their merged area. Beside it stands a node of the polygons as KLayout
  # stores them, which costs nothing unless the script counts them, walks over them or makes the region raw.
  class Region < Collection
    include Checks

    attr_accessor :merged_semantics, :strict_handling #: bool
    attr_reader :min_coherence #: bool
    alias merged_semantics? merged_semantics
    alias strict_handling? strict_handling
    alias min_coherence? min_coherence

    # The labels of a layer that `input` read, or nil.
    attr_accessor :labels #: Texts?

    #: (*untyped) -> void
    def initialize(*content)
      @merged_semantics = true
      @min_coherence = @strict_handling = false
      @stored = @merged_state = @labels = nil
      super
    end

    #: () -> Symbol
    def kind
      :region
    end

    #: (Node) -> self
    def hold(node)
      @merged_state = @labels = nil
      @stored = node.kind == :raw ? node : nil
      super(@stored ? Node.new(:merge, :region, [node]) : node)
    end

    #: (Region) -> self
    def replace(other)
      hold(other.node).stored_as(other.stored)
      @merged_state = other.merged_state
      self
    end

    # Says which raw polygons make up the area.
    #: (Node) -> self
    def stored_as(node)
      @stored = node
      self
    end

    # Says that the polygons are merged, and whether those that touch at a corner were left apart.
    #: (bool) -> self
    def merged_as(apart)
      @merged_state = apart ? :apart : :joined
      self
    end

    #: () -> bool
    def is_merged?
      settle
      !@merged_state.nil?
    end

    #: () -> bool
    def apart?
      is_merged? ? @merged_state == :apart : @min_coherence
    end

    #: (bool) -> void
    def min_coherence=(apart)
      @merged_state = nil if apart != @min_coherence
      @min_coherence = apart
    end

    #: () -> Node
    def stored
      settle
      @stored ||= pieces
    end

    #: () -> Node
    def subject
      (merged_semantics || is_merged?) && @merged_state != :assumed ? node : stored
    end

    # Markers that were made one by one stay so. Others are merged.
    #: () -> Node
    def markers
      return stored if subject.kind == :raw || !merged_semantics || %i[literal polygons].include?(stored.operation)

      apart? ? pieces : node
    end

    # The subject as raw polygons.
    #: () -> Node
    def each_subject
      subject.kind == :raw ? stored : pieces
    end

    { '&': :and, '|': :or, '-': :not, '^': :xor }.each do |operator, name|
      define_method(name) do |other|
        made = result(Node.new(name, :region, [node, alike(other).node]))
        is_deep? && %i[and not].include?(name) ? made.stored_as(cut(name, other)) : made.merged_as(min_coherence)
      end
      alias_method operator, name
      in_place "#{name}_with": name
    end

    #: (Region) -> Array[Region]
    def andnot(other)
      [self & other, self - other]
    end

    # As in KLayout, the settings carry over in deep mode only.
    #: (Region) -> Region
    def +(other)
      joined = super.stored_as(Node.new(:join, :raw, [stored, other.stored]))
      is_deep? ? dup.replace(joined) : joined
    end
    alias join +

    # Takes how many polygons must overlap, or whether to leave corners apart and then that number.
    #: (*(bool | Integer)) -> Region
    def merged(*arguments)
      apart = [true, false].include?(arguments[0]) ? arguments.shift : apart?
      raise ArgumentError, 'too many arguments' if arguments.size > 1

      overlap = arguments[0] || 1
      result(overlap > 1 ? Node.new(:merge, :region, [stored], { count: overlap }) : node).merged_as(apart)
    end

    # Takes a distance and a corner mode, or two distances and the mode.
    #: (Integer | Vector, *Integer) -> Region
    def sized(distance, *rest)
      x, y = distance.is_a?(Vector) ? distance.fields : [distance, distance]
      y = rest.shift if rest.size > 1
      raise ArgumentError, 'too many arguments' if rest.size > 1

      made = reshaped(:size, { x: x, y: y, mode: rest[0] || 2 })
      x.negative? && y.negative? && subject.kind == :region ? made.merged_as(true) : made
    end

    #: (Integer, Integer) -> Region
    def snapped(grid_x, grid_y)
      reshaped(:snap, { x: grid_x, y: grid_y })
    end

    %i[holes hulls].each { |name| define_method(name) { reshaped(name) } }

    # The result of an operation that makes new polygons of each polygon.
    #: (Symbol, ?Hash[Symbol, untyped]) -> Region
    def reshaped(operation, params = {})
      each_by_itself = Node.new(operation, :raw, [each_subject], params)
      subject.kind == :raw ? result(each_by_itself) : derive(operation, :region, params).stored_as(each_by_itself)
    end

    in_place merge: :merged, size: :sized, snap: :snapped
    alias size_by size

    # Without arguments this is the count.
    #: (*untyped) -> untyped
    def size(*arguments)
      arguments.empty? ? count : size_by(*arguments)
    end

    #: () -> Edges
    def edges
      made = derive(:edges, :edges)
      subject.kind == :raw ? made : made.merged_already
    end

    #: (Integer, Integer) -> EdgePairs
    def grid_check(grid_x, grid_y)
      derive(:off_grid, :pairs, { x: grid_x, y: grid_y })
    end

    whole_filters with_area: :area, with_perimeter: :perimeter, with_holes: :holes, with_bbox_min: :bbox_min,
                  with_bbox_max: :bbox_max, with_bbox_width: :bbox_width, with_bbox_height: :bbox_height
    fraction_filters({ with_area_ratio: :area_ratio, with_bbox_aspect_ratio: :aspect_ratio,
                       with_relative_height: :relative_height }, true)

    { rectangles: :rectangle, squares: :square, rectilinear: :rectilinear }.each do |name, measure|
      define_method(name) { measuring(measure, 1, nil, false) }
      define_method("non_#{name}") { measuring(measure, 1, nil, true) }
    end

    #: (?Box) -> Integer
    def area(window = nil)
      return (self & Region.new(window)).area if window
      return each.sum(&:area) if subject.kind == :raw

      Rectcheck::Link.ask(:area, { node: node }).to_i
    end

    #: () -> Integer
    def perimeter
      subject.kind == :raw ? each.sum(&:perimeter) : edges.length
    end

    #: () -> bool
    def is_box?
      count == 1 && first.is_box?
    end

    #: () { (Polygon) -> void } -> void
    def each_merged(&block)
      objects(subject).each(&block)
    end

    #: (Collection) -> Node
    def seen_by(other)
      other.apart? == apart? ? subject : each_subject
    end

    protected

    # Nil, or how the polygons were merged: :joined, :apart, or :assumed if they were not.
    attr_accessor :merged_state #: Symbol?

    private

    #: () -> Node
    def pieces
      Node.new(:split, :raw, [node], { apart: apart? })
    end

    # In deep mode, a polygon that a boolean leaves whole is not merged with the others.
    #: (Symbol, Region) -> Node
    def cut(operation, other)
      test = operation == :and ? { test: :inside, invert: false } : { test: :overlapping, invert: true }
      tests = [test, test.merge(invert: !test[:invert])]
      whole, rest = tests.map { |t| Node.new(:select, :raw, [stored, other.node], t) }
      parts = Node.new(operation, :region, [Node.new(:merge, :region, [rest]), other.node])
      Node.new(:join, :raw, [whole, Node.new(:split, :raw, [parts], { apart: min_coherence })])
    end

    #: () -> Hash[Symbol, untyped]
    def subject_params
      { apart: apart? }
    end

    #: (Symbol, Hash[Symbol, untyped], *Node) -> Region
    def kept(operation, *)
      return super.merged_as(apart?) unless subject.kind == :raw

      # KLayout takes what a filter keeps for merged, so its polygons stay apart.
      super.tap { |made| made.merged_state = :assumed if operation == :filter }
    end

    #: (Array[Polygon]) -> Region
    def literal(polygons)
      params = { objects: { polygons: polygons.map(&:for_go) } }
      Collection.of(Node.new(:literal, :region, [], params)).stored_as(Node.new(:literal, :raw, [], params))
    end

    #: (untyped) -> Array[Polygon]
    def plain(shape)
      case insertable(shape, Polygon, SimplePolygon, Box, Path)
      when Box then shape.empty? || shape.area.zero? ? [] : [Polygon.new(shape)]
      when Path then [shape.polygon]
      else [Polygon.new(shape)]
      end
    end

    #: (Hash[Symbol, untyped]) -> Polygon
    def object_from(fields)
      Polygon.from_go(fields)
    end
  end
end

# frozen_string_literal: true

module RBA
  # Directed edges. Unless they are raw, an operation first joins those that continue each other.
  class Edges < Collection
    include Checks

    # Edges of certain directions.
    class EdgeType < Choice
      define({ OrthoEdges: :orthogonal, DiagonalEdges: :diagonal, OrthoDiagonalEdges: :octilinear }, Edges)
    end

    attr_accessor :merged_semantics #: bool
    alias merged_semantics? merged_semantics

    #: (*untyped) -> void
    def initialize(*content)
      @merged_semantics = true
      @merged = false
      super
    end

    #: () -> Symbol
    def kind
      :edges
    end

    #: (Node) -> self
    def hold(node)
      @merged = false
      super
    end

    #: (Edges) -> self
    def replace(other)
      super
      other.is_merged? ? merged_already : self
    end

    #: () -> self
    def merged_already
      @merged = true
      self
    end

    #: () -> bool
    def is_merged?
      settle
      @merged
    end

    #: () -> bool
    def raw?
      !merged_semantics && !is_merged?
    end

    #: () -> Node
    def subject
      raw? ? node.whole : merged.node
    end

    #: () -> Edges
    def merged
      result(is_merged? ? node : Node.new(:merge, :edges, [node])).merged_already
    end

    { and: [Edges, :Region], not: [Edges, :Region], or: [Edges], xor: [Edges], intersections: [Edges],
      inside_part: [:Region], outside_part: [:Region] }.each do |name, takes|
      define_method(name) do |other|
        expect(other, *takes.map { |taken| taken == :Region ? Region : taken })
        result(Node.new(name, :edges, [node, other.node]))
      end
    end
    alias & and
    alias - not
    alias | or
    alias ^ xor

    in_place merge: :merged, and_with: :and, not_with: :not, or_with: :or, xor_with: :xor,
             select_inside_part: :inside_part, select_outside_part: :outside_part

    #: (Edges | Region) -> Array[Edges]
    def andnot(other)
      [self & other, self - other]
    end

    #: (Region) -> Array[Edges]
    def inside_outside_part(region)
      [inside_part(region), outside_part(region)]
    end

    #: (Integer, Integer, Integer, Integer, bool) -> Region
    def extended(before, after, outside, inside, joined)
      to_polygons(joined ? :joined : :extended, { begin: before, end: after, out: outside, in: inside })
    end

    #: (Integer) -> Region
    def extended_in(distance)
      extended(0, 0, 0, distance, false)
    end

    #: (Integer) -> Region
    def extended_out(distance)
      extended(0, 0, distance, 0, false)
    end

    whole_filters with_length: :length
    fraction_filters({ with_angle: :angle, with_abs_angle: :absolute_angle }, false)

    #: () -> Integer
    def length
      Rectcheck::Link.ask(:length, { node: subject }).round
    end

    #: () { (Edge) -> void } -> void
    def each_merged(&block)
      objects(subject).each(&block)
    end

    private

    #: () -> Hash[Symbol, untyped]
    def subject_params
      { whole: raw? }
    end

    #: (Symbol, Hash[Symbol, untyped], *Node) -> Edges
    def kept(*)
      raw? ? super : super.merged_already
    end

    #: (Collection) -> Edges
    def convert(other)
      other.is_a?(Region) ? other.edges : super
    end

    #: (untyped) -> Array[Edge]
    def plain(shape)
      insertable(shape, Edge, Polygon, SimplePolygon, Box, Path)
      return [shape.dup] if shape.is_a?(Edge)

      (shape.is_a?(Path) ? shape.polygon : Polygon.new(shape)).each_edge.to_a
    end

    #: (Hash[Symbol, untyped]) -> Edge
    def object_from(fields)
      Edge.from_go(fields)
    end
  end
end

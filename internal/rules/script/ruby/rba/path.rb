# frozen_string_literal: true

module RBA
  # A wire of constant width.
  class AnyPath < Geometry
    twins :Path

    attr_accessor :width, :bgn_ext, :end_ext #: Numeric
    attr_writer :points #: Array[Place]
    attr_writer :round #: bool

    #: (?(Array[Place] | AnyPath), ?Numeric, ?Numeric, ?Numeric, ?bool) -> void
    def initialize(points = [], width = 0, bgn_ext = 0, end_ext = 0, round = false)
      super()
      return if copied?(points)

      @points = points.map { |place| kin(:Point).new(place) }
      @width, @bgn_ext, @end_ext = [width, bgn_ext, end_ext].map { |length| self.class.coordinate(length) }
      @round = round
    end

    #: () -> Array[untyped]
    def fields
      [width, bgn_ext, end_ext, @round ? 1 : 0, @points.map(&:fields)]
    end

    #: (bool, Numeric, bool) { (Numeric, Numeric) -> Array[Numeric] } -> AnyPath
    def rebuilt(whole, scale, mirrors, &block)
      points = @points.map { |place| place.rebuilt(whole, scale, mirrors, &block) }
      kin(:Path, whole).new(points, width * scale, bgn_ext * scale, end_ext * scale, @round)
    end

    #: () ?{ (Place) -> void } -> untyped
    def each_point(&block)
      @points.each(&block)
    end

    { num_points: -> { @points.size }, is_round?: -> { @round }, bbox: -> { polygon.bbox }, area: -> { length * width },
      length: -> { self.class.coordinate(@points.each_cons(2).sum { |a, b| a.distance(b) } + bgn_ext + end_ext) },
      simple_polygon: -> { kin(:SimplePolygon).new(polygon) } }.each { |name, work| define_method(name, &work) }

    #: () -> String
    def to_s
      "(#{@points.join(';')}) w=#{written([width])} bx=#{written([bgn_ext])} ex=#{written([end_ext])} r=#{@round}"
    end

    #: () -> AnyPolygon
    def polygon
      return to_itype(FUZZ).polygon.to_dtype(FUZZ) unless whole?

      points = @points.map { |place| { X: place.x, Y: place.y } }
      path = { Points: points, Width: width, Begin: bgn_ext, End: end_ext, Round: @round }
      Polygon.new(Array(Rectcheck::Link.ask(:outline, path)).map { |place| Point.new(*place.values) })
    end
  end

  # A label. Of its transformation only the position is kept.
  class AnyText < Geometry
    twins :Text

    attr_accessor :string #: String
    attr_reader :position #: Place

    #: (Hash[Symbol, untyped]) -> AnyText
    def self.from_go(fields)
      new(fields[:Text], *fields[:At].values)
    end

    # Takes a text, or a string and then a transformation or two coordinates.
    #: (?(String | AnyText), ?(Transformation | Numeric), ?Numeric) -> void
    def initialize(string = '', at_x = 0, at_y = 0)
      super()
      return if copied?(string)

      @string = string
      @position = at_x.is_a?(Transformation) ? point(*at_x.disp.fields) : point(at_x, at_y)
    end

    #: (bool, Numeric, bool) { (Numeric, Numeric) -> Array[Numeric] } -> AnyText
    def rebuilt(whole, _scale, _mirrors)
      kin(:Text, whole).new(string, *yield(x, y))
    end

    { x: -> { position.x }, y: -> { position.y }, fields: -> { [y, x, string] }, trans: -> { kin(:Trans).new(x, y) },
      bbox: -> { kin(:Box).new(position, position) }, to_s: -> { "('#{string}',r0 #{position})" },
      for_go: -> { { At: { X: x, Y: y }, Text: Rectcheck.text(string) } } }
      .each { |name, work| define_method(name, &work) }
  end
end

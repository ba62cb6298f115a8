# frozen_string_literal: true

module DRC
  # The kind of layer that marks places.
  class DRCOutputMode < Option
    words as_boxes: :region, as_dots: :edges, as_edges: :edges, as_edge_pairs: :pairs
  end

  # Which edges of polygons to take.
  class DRCEdgeMode < Option
    %w[Convex Concave Step StepIn StepOut].flat_map { |name| [name, "Not#{name}"] }.each do |name|
      words name.gsub(/(?<=.)[A-Z]/) { |capital| "_#{capital}" }.downcase => RBA::EdgeMode.const_get(name)
    end
    words all: RBA::EdgeMode::All
  end

  # The corners that fail a test.
  class DRCNegative < Option
    words negative: true
  end

  # A pattern for texts.
  class DRCPattern < Option; end

  # The words that make a pattern.
  class DRCEngine
    #: (String) -> DRCPattern
    def pattern(glob)
      DRCPattern.new(glob)
    end

    #: (String) -> DRCPattern
    def text(string)
      DRCPattern.new(Rectcheck::Glob.escape(string))
    end
  end

  # Marks on objects, parts of them, and objects that are moved or bent.
  class DRCLayer
    # The points and lines of a box that have names, as fractions of it.
    REFERENCES = {
      %i[center c] => [0.5, 0.5], %i[bottom_center bc] => [0.5, 0], %i[bottom_left bl] => [0, 0],
      %i[bottom_right br] => [1, 0], %i[top_center tc] => [0.5, 1], %i[top_left tl] => [0, 1],
      %i[top_right tr] => [1, 1], %i[left_center lc] => [0, 0.5], %i[right_center rc] => [1, 0.5],
      %i[bottom b] => [1, 0, 0, 0], %i[top t] => [0, 1, 1, 1], %i[left l] => [0, 0, 0, 1], %i[right r] => [1, 1, 1, 0]
    }.flat_map { |names, fractions| names.product([fractions]) }.to_h.freeze

    operation(:extent_refs) { |*arguments| references(arguments) }
    operation(:middle) { |*options| references([:center, *options]) }
    operation(:odd_polygons) { data.strange_polygon_check }
    operation(:smoothed) { |distance, keep_upright = false| data.smoothed(Units.length(distance), keep_upright) }
    operation(:rounded_corners) { |inner, outer, points| data.rounded_corners(*lengths([inner, outer]), points) }

    %i[start_segments centers end_segments].each do |name|
      operation(name) { |length, fraction = 0| data.public_send(name, Units.length(length), Units.plain(fraction)) }
    end

    operation(:moved, :move) { |x, y| data.moved(*lengths([x, y])) }
    operation(:rotated, :rotate) do |degrees|
      data.transformed(RBA::ICplxTrans.new(1, Units.plain(degrees), false, 0, 0))
    end
    operation(:scaled, :scale) { |factor| data.transformed(RBA::ICplxTrans.new(Units.plain(factor), 0, false, 0, 0)) }
    operation(:transformed, :transform) do |transformation|
      *linear, x, y = transformation.fields
      data.transformed(RBA::DCplxTrans.new.set(*linear, x / @engine.dbu, y / @engine.dbu))
    end

    operation(:corners) do |*arguments|
      kind, invert, absolute = [DRCOutputMode, DRCNegative, DRCAbsoluteMode].map { |o| o.take(arguments)&.value }
      low, high = arguments.empty? ? [] : Units.bounds(arguments, :plain).values_at(0, -1)
      range = { min: low && (low - RBA::Collection::EPSILON), max: high && (high + RBA::Collection::EPSILON) }
      marks = data.turning(kind == :pairs ? :pairs : :edges, range.compact, invert, absolute)
      %i[edges pairs].include?(kind) ? marks : marks.extended(1, 1, 1, 1, false)
    end

    { texts: false, texts_not: true }.each do |name, invert|
      operation(name) do |*arguments|
        kind = DRCOutputMode.take(arguments)&.value || data.kind
        pattern = DRCPattern.take(arguments)&.value || arguments.shift || '*'
        raise ArgumentError, 'it takes one pattern' if arguments.any? || !pattern.is_a?(String) || kind == :pairs

        found = (texts? ? data : data.labels || RBA::Texts.new).with_match(pattern, invert)
        { region: found.polygons(1), edges: found.edges }.fetch(kind, found)
      end
    end

    private

    #: (Array[untyped]) -> RBA::Collection
    def references(arguments)
      kind = DRCOutputMode.take(arguments)&.value || :region
      fractions = arguments.flat_map { |part| part.is_a?(Symbol) ? REFERENCES[part] : Units.plain(part) }
      unless [2, 4].include?(fractions.size) && fractions.all? && kind != :pairs
        raise ArgumentError, 'it needs the name of a place, or two or four fractions'
      end

      x1, y1, x2, y2 = fractions = (fractions * 2).first(4)
      margin = x1 == x2 || y1 == y2 ? 1 : 0
      kind == :edges ? data.reference_edges(fractions) : data.reference_boxes(fractions, margin)
    end
  end
end

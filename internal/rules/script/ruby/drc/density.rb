# frozen_string_literal: true

module DRC
  # An option of with_density that has a value for x and one for y. Scripts make and read these themselves.
  class TileOption < Option
    #: (Numeric, ?Numeric) -> void
    def initialize(for_x, for_y = for_x)
      super([for_x, for_y])
    end
    alias get value
  end

  class DRCTileSize < TileOption; end
  class DRCTileStep < TileOption; end
  class DRCTileOrigin < TileOption; end
  class DRCTileCount < TileOption; end

  # A layer that the windows cover too.
  class DRCTileBoundary < Option
    alias get value
  end

  # Whether a window's part outside the boundary counts.
  class DRCDensityPadding < Option
    words padding_zero: false, padding_ignore: true
  end

  # The words that make those options.
  class DRCEngine
    { tile_size: DRCTileSize, tile_step: DRCTileStep, tile_origin: DRCTileOrigin }.each do |word, kind|
      define_method(word) { |x, y = x| kind.new(Units.microns(x), Units.microns(y)) }
    end

    #: (Integer, Integer) -> DRCTileCount
    def tile_count(columns, rows)
      DRCTileCount.new(columns, rows)
    end

    #: (DRCLayer) -> DRCTileBoundary
    def tile_boundary(layer)
      DRCTileBoundary.new(layer)
    end
  end

  # Windows by how much of them a layer covers.
  class DRCLayer
    { with_density: false, without_density: true }.each do |name, invert|
      operation(name) do |*arguments|
        boundary = DRCTileBoundary.take(arguments)&.value
        windows = density_windows(arguments)
        low, high = Units.bounds(arguments, :plain).values_at(0, -1)
        range = { min: (low || 0) - RBA::Collection::EPSILON, max: (high || 1) + RBA::Collection::EPSILON }
        inputs = [data.node, *(data_of(boundary).node if boundary)]
        data.result(Rectcheck::Node.new(:density, :raw, inputs, { windows: windows, range: range, invert: invert }))
      end
    end

    private

    #: (Array[untyped]) -> Array[Integer]
    def tile_counts(arguments)
      counts = DRCTileCount.take(arguments)&.get or return [0, 0]
      raise ArgumentError, 'a tile_count must be at least 1' if counts.min < 1

      counts.map(&:to_i)
    end

    # Takes the options of a density.Windows out of the arguments.
    #: (Array[untyped]) -> Hash[Symbol, untyped]
    def density_windows(arguments)
      size, step, origin = [DRCTileSize, DRCTileStep, DRCTileOrigin].map { |option| option.take(arguments)&.get }
      count = tile_counts(arguments)
      raise ArgumentError, 'it needs a tile_size' unless size

      x, y = [0, 1].map do |axis|
        lengths = { size: size, step: step || size, origin: origin }.compact
        lengths.transform_values { |pair| (pair[axis] / @engine.dbu).round(4) }.merge(count: count[axis])
      end
      { x: x, y: y, within: DRCDensityPadding.take(arguments)&.value || false }
    end
  end
end

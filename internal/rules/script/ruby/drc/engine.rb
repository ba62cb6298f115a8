# frozen_string_literal: true

# The DRC language.
module DRC
  # Runs the script as KLayout does: its methods and constants belong to the engine, and it sees those of DRC.
  # It would also see any variable of this method.
  #: () -> void
  def self.execute
    DRCEngine.current.instance_eval(*Rectcheck::Script.task.values_at(:text, :path))
  end

  # What `self` is in a script: the global functions. Scripts define their own methods and variables
  # on it, so those that are not part of the language start with an underscore.
  class DRCEngine < Rectcheck::Base
    class << self
      attr_accessor :current #: DRCEngine
    end

    # Settings that make KLayout faster, and change no result. The last makes an input raise an error.
    { threads: nil, max_area_ratio: -3.0, max_vertex_count: 16, sparse_array_limit: -1.0,
      deep_reject_odd_polygons: false }.each do |name, default|
      define_method(name) do |value = nil|
        _hints[name] = name == :threads ? value.to_i : value unless value.nil?
        _hints.fetch(name, default)
      end
      alias_method "#{name}=", name
    end
    %i[tile_borders no_borders profile force_gc].each { |name| define_method(name) { |*| nil } }

    %i[flat deep tiles].each { |mode| define_method(mode) { |*| _hints[:mode] = mode } }

    #: () -> bool
    def is_deep?
      _hints[:mode] == :deep
    end

    #: () -> bool
    def is_tiled?
      _hints[:mode] == :tiles
    end

    #: (*String) { () -> untyped } -> untyped
    def cheat(*)
      yield
    end

    #: (?bool) -> void
    def verbose(wanted = true)
      _hints[:verbose] = wanted
    end
    alias verbose= verbose

    #: () -> bool
    def verbose?
      _hints.fetch(:verbose, false)
    end

    #: () -> void
    def silent
      verbose(false)
    end

    #: (untyped, ?Integer) -> void
    def log(message, indent = 0)
      (_hints[:log] || $stdout).write("#{'    ' * indent}#{message}\n")
    end

    #: (untyped, ?Integer) -> void
    def info(message, indent = 0)
      log(message, indent) if verbose?
    end

    #: (untyped) -> void
    def error(message)
      log("ERROR: #{message}")
    end

    #: (untyped) -> void
    def warn(message)
      log("Warning: #{message}")
    end

    #: (String) -> void
    def log_file(path)
      _hints[:log] = File.new(path, 'w').tap { |file| file.sync = true }
    end

    { box: :DBox, edge: :DEdge, path: :DPath, polygon: :DPolygon, p: :DPoint }.each do |name, kind|
      define_method(name) { |*arguments| RBA.const_get(kind).new(*arguments) }
    end

    { polygon_layer: :Region, edge_layer: :Edges }.each do |name, kind|
      define_method(name) { DRCLayer.new(self, RBA.const_get(kind).new) }
    end

    # Calls a method of a layer's data. Scripts that add methods to DRCLayer do it through here.
    #: (RBA::Collection, Integer, Class, Symbol, *untyped) -> untyped
    def _tcmd(data, _border, _result_class, name, *arguments)
      data.public_send(name, *arguments)
    end

    #: (RBA::Collection, Symbol, *untyped) -> untyped
    def _cmd(data, name, *arguments)
      data.public_send(name, *arguments)
    end
    alias _vcmd _cmd

    #: (String) { () -> untyped } -> untyped
    def _context(_name)
      yield
    end

    #: (untyped) -> untyped
    def _prep_value(value)
      value.is_a?(Float) ? Units.length(value) : value
    end
    alias _make_value _prep_value

    # `width(layer, 0.1)` is `layer.width(0.1)`. A function of two layers is a term if it is given only one.
    %i[
      area bbox centers corners end_segments extended extended_in extended_out extent_refs extents first_edges flatten
      holes hulls iso isolated length merge merged middle move moved non_rectangles non_rectilinear non_squares
      non_strict notch odd_polygons ongrid output perimeter rectangles rectilinear rounded_corners scale scaled
      second_edges size sized smoothed snap snapped space squares start_segments strict texts texts_not transform
      transformed width with_angle with_area with_holes with_length with_perimeter without_angle without_area
      without_holes without_length without_perimeter
    ].product([1]).concat(%i[
      and andnot covering enc enclosed enclosing in inside inside_part interacting intersections join not not_covering
      not_in not_inside not_interacting not_outside not_overlapping or outside outside_part overlap overlapping
      pull_inside pull_interacting pull_overlapping select_covering select_inside select_interacting
      select_not_covering select_not_inside select_not_interacting select_not_outside select_not_overlapping
      select_outside select_overlapping sep separation xor
    ].product([2])).each do |name, layers|
      define_method(name) do |*arguments|
        return _expression(name, arguments) if arguments.first(layers).grep(DRCLayer).size < layers

        arguments[0].public_send(name, *arguments.drop(1))
      end
    end

    #: (Symbol, *untyped) -> bot
    def method_missing(name, *)
      Rectcheck::Link.abandon("'#{name}' is unknown, or rectcheck does not support it")
    end

    #: (Symbol, ?bool) -> bool
    def respond_to_missing?(*)
      false
    end

    # A constant that a script lacks is its own mistake, which it may rescue.
    #: (Symbol) -> untyped
    def self.const_missing(name)
      Object.const_missing(name)
    end

    #: () -> String
    def inspect
      'the script'
    end

    private

    #: () -> Hash[Symbol, untyped]
    def _hints
      @_hints ||= {}
    end
  end
end

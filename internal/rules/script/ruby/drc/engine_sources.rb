# frozen_string_literal: true

module DRC
  # The global functions that choose and read layouts.
  class DRCEngine
    # Under `check`, the file that is checked stands in for any that the script names here.
    #: (?untyped, ?String?) -> DRCSource
    def source(what = nil, cell = nil)
      return _source if what.nil? && cell.nil?

      checked = Rectcheck::Script.task[:input]
      if checked && !what.is_a?(RBA::Layout) && !what.is_a?(RBA::Cell)
        Rectcheck::Link.tell(:source, { path: what.to_s, name: cell.to_s })
        what = checked
      end
      @_source = layout(what, cell)
    end

    #: (?untyped, ?String?) -> DRCSource
    def layout(what = nil, cell = nil)
      made = _source_of(what)
      @_dbu = made.layout.dbu unless @_dbu_fixed
      cell.to_s.empty? ? made : made.cell(cell)
    end

    # The unit is that of the last layout that was opened before anything depended on it.
    #: (?Float) -> Float
    def dbu(value = nil)
      if value
        raise 'the database unit must be set before it is used' if @_dbu_used && (value - @_dbu).abs > 1e-10

        @_dbu = value.to_f
      else
        _source if !@_dbu && Rectcheck::Script.task[:input]
        Rectcheck::Link.tell(:grid, { dbu: @_dbu ||= 0.001 }) unless @_dbu_used
        @_dbu_used = true
      end
      @_dbu_fixed = true
      @_dbu
    end
    alias dbu= dbu

    %i[input polygons labels edges edge_pairs extent layers make_layer].each do |name|
      define_method(name) { |*arguments| _source.public_send(name, *arguments) }
    end

    { select: :select, clip: :clip, region_touch: :touching, region_overlap: :overlapping,
      global_transform: :global_transform }.each do |name, change|
      define_method(name) { |*arguments| @_source = _source.public_send(change, *arguments) }
    end

    #: (String) -> void
    def cell(name)
      @_source = _source.cell(name)
      output_cell(name)
    end

    { shift: ->(x, y) { [Units.microns(x), Units.microns(y)] }, magnify: ->(factor) { [factor] },
      rotate: ->(degrees) { [1, degrees, false] }, mirror_x: -> { [1, 0, true] },
      mirror_y: -> { [1, 180, true] } }.each do |name, parts|
      define_method(name) do |*arguments|
        return arguments[0].public_send(name, *arguments.drop(1)) if arguments[0].is_a?(DRCLayer)

        RBA::DCplxTrans.new(*parts.call(*arguments))
      end
    end

    #: () -> RBA::Cell
    def _checked_cell
      _source_of('@1').cell_obj
    end

    private

    #: () -> DRCSource
    def _source
      @_source ||= layout('@1')
    end

    #: (untyped) -> DRCSource
    def _source_of(what)
      case what
      when nil then _source
      when RBA::Layout then DRCSource.new(self, what, nil, nil)
      when RBA::Cell then DRCSource.new(self, what.layout, what, nil)
      when '@1' then _source_of(Rectcheck::Script.task[:input] || raise('the script has no layout: call source'))
      when /\A@/ then Rectcheck.refuse("the layout '#{what}' of KLayout's window")
      else DRCSource.new(self, (@_layouts ||= {})[what.to_s] ||= RBA::Layout.new.read(what), nil, what.to_s)
      end
    end
  end
end

# frozen_string_literal: true

module DRC
  # Where `output` sends a layer.
  class Channel < Rectcheck::Base
    attr_writer :cell_name #: String?

    #: (DRCEngine, String?) -> void
    def initialize(engine, cell_name)
      super()
      @engine = engine
      @cell_name = cell_name
    end
  end

  # A report, whose categories are rules.
  class ReportChannel < Channel
    attr_reader :rdb #: RBA::ReportDatabase

    #: (DRCEngine, String, String?, String?) -> void
    def initialize(engine, description, path, cell_name)
      super(engine, cell_name)
      @cells = {}
      number = Rectcheck::Link.ask(:report, { description: description.to_s, path: path && File.expand_path(path) })
      @rdb = RBA::ReportDatabase.new(number, description)
    end

    #: () -> nil
    def layout; end

    #: () -> RBA::RdbCell
    def cell
      source = @engine._any_source
      found = (@cell_name && source.layout.cell(@cell_name)) || source.cell_obj
      @cells[found] ||= RBA::RdbCell.new(found)
    end

    #: (RBA::Collection, untyped, ?untyped) -> void
    def take(data, name, description = nil)
      category = rdb.category_at(Array(name).map(&:to_s))
      category.description = description.to_s if description
      rdb.mark(cell, category, data.markers)
    end

    #: () -> void
    def finish
      rdb.finish(cell)
      Rectcheck::Link.tell(:report_cell, cell.cell.for_go.merge(report: rdb.number))
    end
  end

  # A layout, which is written at the end if it has a path.
  class LayoutChannel < Channel
    attr_reader :layout #: RBA::Layout

    #: (DRCEngine, untyped, String?) -> void
    def initialize(engine, what, cell_name)
      super(engine, what.is_a?(RBA::Cell) ? what.name : cell_name)
      Rectcheck.refuse("the layout '#{what}' of KLayout's window") if what.is_a?(String) && what.start_with?('@')
      @layout = what.is_a?(RBA::Cell) ? what.layout : what
      @path = File.expand_path(what) unless @layout.is_a?(RBA::Layout)
      @layout = RBA::Layout.new if @path
      @replaced = []
    end

    #: () -> nil
    def rdb; end

    #: () -> RBA::Cell
    def cell
      @cell_name ||= @engine._source_cell_name || 'TOP'
      layout.cell(@cell_name) || layout.create_cell(@cell_name)
    end

    # The first output to a layer replaces what it held.
    #: (RBA::Collection, *untyped) -> void
    def take(data, *which)
      layout.dbu = @engine.dbu if @path
      index = layout.layer(layer_info(*which))
      shown = data.is_a?(RBA::EdgePairs) ? data.polygons(1) : data
      shown = shown.transformed(RBA::ICplxTrans.new(@engine.dbu / layout.dbu)) if layout.dbu != @engine.dbu
      cell.draw(index, shown.markers, !@replaced.include?(index))
      cell.draw(index, data.labels.markers) if data.is_a?(RBA::Region) && data.labels
      @replaced << index
      note(data, layout.get_info(index))
    end

    #: () -> void
    def finish
      return unless @path

      cell if layout.cells.zero?
      layout.write(@path)
    end

    private

    #: (untyped, ?Integer, ?String) -> RBA::LayerInfo
    def layer_info(layer, datatype = 0, name = '')
      case layer
      when RBA::LayerInfo then layer
      when String then RBA::LayerInfo.from_string(layer)
      else RBA::LayerInfo.new(Integer(layer), Integer(datatype), name)
      end
    end

    # Under `check`, the layers of a script that makes no report are its rules.
    #: (RBA::Collection, RBA::LayerInfo) -> void
    def note(data, info)
      return unless Rectcheck::Script.task[:input]

      fields = { report: -1, id: info.name.empty? ? info.to_s : info.name, node: data.markers }
      Rectcheck::Link.tell(:output, @engine._any_source.cell_obj.for_go.merge(fields))
    end
  end

  # The global functions that choose where output goes.
  class DRCEngine
    #: (String, ?String?, ?String?) -> ReportChannel
    def new_report(description, path = nil, cell = nil)
      _channels.push(ReportChannel.new(self, description, path, cell)).last
    end

    #: (untyped, ?String?) -> LayoutChannel
    def new_target(what, cell = nil)
      _channels.push(LayoutChannel.new(self, what, cell)).last
    end

    { report: :new_report, target: :new_target }.each do |name, make|
      define_method(name) do |*arguments|
        return def_output if arguments.empty?

        _channels.delete(@_output)&.finish
        @_output = public_send(make, *arguments)
      end
    end

    # Until the script chooses, output goes to the source's layout.
    #: () -> Channel
    def def_output
      @_output || target(_source.cell_obj)
    end

    #: (String) -> void
    def output_cell(name)
      def_output.cell_name = name
    end

    #: (RBA::Collection, Array[untyped]) -> void
    def _output(data, arguments)
      channels, others = arguments.partition { |argument| argument.is_a?(Channel) }
      (channels.last || def_output).take(data, *others)
    end

    #: () -> void
    def _finish
      _channels.shift.finish while _channels.any?
    end

    #: () -> String?
    def _source_cell_name
      _source.cell_name if @_source || Rectcheck::Script.task[:input]
    end

    # The default source, or else the first layout that was opened, or else an empty one.
    #: () -> DRCSource
    def _any_source
      return _source if @_source || Rectcheck::Script.task[:input]

      @_any_source ||= _source_of(@_layouts&.keys&.first || RBA::Layout.new.create_cell('TOP'))
    end

    private

    #: () -> Array[Channel]
    def _channels
      @_channels ||= []
    end
  end
end

# frozen_string_literal: true

module RBA
  # The nets of a netter, as far as a script can probe them. They are all in one flat circuit.
  class LayoutToNetlist < Rectcheck::Base
    attr_reader :netlist #: Netlist

    #: (DRC::DRCNetter, DRC::DRCEngine) -> void
    def initialize(netter, engine)
      super()
      @netter = netter
      @engine = engine
      @circuit = Circuit.new
      @netlist = Netlist.new(netter, @circuit)
    end

    #: (Region, Point | DPoint) -> Net?
    def probe_net(region, point)
      number, name = @netter.nets_at(region, [point.whole? ? point : point.to_itype(@engine.dbu)]).first
      Net.new(@circuit, number + 1, name) if number
    end
  end

  # Finds nets by the labels of the top cell.
  class Netlist < Rectcheck::Base
    #: (DRC::DRCNetter, Circuit) -> void
    def initialize(netter, circuit)
      super()
      @netter = netter
      @circuit = circuit
    end

    #: (String) -> Array[Net]
    def nets_by_name(pattern)
      @netter.nets_named(pattern).map { |number, name| Net.new(@circuit, number + 1, name) }
    end
  end

  class Circuit < Rectcheck::Base; end

  # A net that was probed.
  class Net < Rectcheck::Base
    attr_reader :circuit #: Circuit
    attr_reader :cluster_id #: Integer
    attr_reader :name #: String

    #: (Circuit, Integer, String) -> void
    def initialize(circuit, cluster_id, name)
      super()
      @circuit = circuit
      @cluster_id = cluster_id
      @name = name
    end

    #: () -> String
    def expanded_name
      name.empty? ? "$#{cluster_id}" : name
    end

    #: (untyped) -> bool
    def ==(other)
      other.is_a?(Net) && circuit == other.circuit && cluster_id == other.cluster_id
    end
    alias eql? ==
    alias hash cluster_id
  end

  # The labels that name nets.
  class Texts
    attr_writer :of_top #: ^() -> Texts

    #: () -> Texts
    def for_nets
      @of_top && %i[input annotated].include?(node.operation) ? @of_top.call : dup
    end
  end
end

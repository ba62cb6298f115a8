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
      @netlist = Netlist.new
      @circuit = Circuit.new
    end

    #: (Region, Point | DPoint) -> Net?
    def probe_net(region, point)
      number, name = @netter.net_at(region, point.whole? ? point : point.to_itype(@engine.dbu))
      Net.new(@circuit, number + 1, name) if number
    end
  end

  class Netlist < Rectcheck::Base; end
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
      @of_top && node.operation == :input ? @of_top.call : dup
    end
  end
end

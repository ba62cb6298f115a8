# frozen_string_literal: true

module DRC
  # A layer of a script. It converts units and options, and leaves the work to its data, an RBA::Collection.
  # Scripts redefine its methods, so none of them calls another.
  class DRCLayer < Rectcheck::Base
    attr_accessor :data #: RBA::Collection

    #: (DRCEngine, RBA::Collection) -> void
    def initialize(engine, data)
      super()
      @engine = engine
      @data = data
    end

    #: (DRCLayer) -> void
    def initialize_copy(other)
      super
      @data = data.dup
    end

    class << self
      private

      # Defines a method from a block that takes its arguments and gives the new data, or a list of data.
      # A second name is that of the method that changes the layer instead.
      #: (Symbol | String, ?(Symbol | String)) { (*untyped) -> untyped } -> void
      def operation(name, in_place = nil, &work)
        inner = "_#{name}"
        define_method(inner, &work)
        private inner
        define_method(name) { |*arguments| Rectcheck.within(name) { layer(send(inner, *arguments)) } }
        return unless in_place

        define_method(in_place) do |*arguments|
          Rectcheck.within(in_place) { tap { data.replace(send(inner, *arguments)) } }
        end
      end
    end

    { polygons?: :Region, edges?: :Edges, edge_pairs?: :EdgePairs, texts?: :Texts }.each do |name, kind|
      define_method(name) { data.is_a?(RBA.const_get(kind)) }
    end

    %i[count hier_count is_empty? is_box? is_merged? is_deep?].each do |name|
      define_method(name) { data.public_send(name) }
    end

    { raw: [:merged_semantics=, false], clean: [:merged_semantics=, true],
      strict: [:strict_handling=, true], non_strict: [:strict_handling=, false] }.each do |name, setting|
      define_method(name) { tap { data.public_send(*setting) } }
    end

    #: () -> bool
    def is_clean?
      data.merged_semantics?
    end

    #: () -> bool
    def is_raw?
      !data.merged_semantics?
    end

    #: () -> bool
    def is_strict?
      data.strict_handling?
    end
    alias strict? is_strict?

    #: () -> self
    def flatten
      tap { data.flatten }
    end

    # The engine frees each value after its last use.
    #: () -> nil
    def forget; end

    #: () -> Float
    def area
      data.area * (@engine.dbu * @engine.dbu)
    end

    %i[perimeter length].each { |name| define_method(name) { data.public_send(name) * @engine.dbu } }

    #: () -> RBA::DBox
    def bbox
      data.bbox.to_dtype(@engine.dbu)
    end

    #: (*untyped) -> void
    def output(*arguments)
      @engine._output(data, arguments)
    end

    #: () -> String
    def inspect
      "#<#{self.class}>"
    end

    private

    # Wraps data, or each of a list.
    #: (RBA::Collection | Array[RBA::Collection]) -> (DRCLayer | Array[DRCLayer])
    def layer(made)
      made.is_a?(Array) ? made.map { |member| layer(member) } : DRCLayer.new(@engine, made)
    end

    #: (untyped) -> RBA::Collection
    def data_of(other)
      raise TypeError, "#{other.inspect} where a layer is needed" unless other.is_a?(DRCLayer)

      other.data
    end
  end
end

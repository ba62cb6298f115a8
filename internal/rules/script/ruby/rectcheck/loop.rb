# frozen_string_literal: true

module Rectcheck
  # A node whose objects carry properties.
  class TaggedNode < Node
    # A node of the same objects without properties, if that is known and none of them touch.
    attr_accessor :plain #: Node?
  end

  # Builds a graph.Loop: what to work out for each object of a layer, its primary, from what is near it.
  class Loop
    # Whether checks of whole edges take another layer's shapes as they are stored.
    attr_accessor :sees_cuts #: bool

    # Near is a node without whose objects nearby a primary gives nothing.
    #: (RBA::Collection, ?Node?) -> void
    def initialize(primaries, near = nil)
      @primaries = primaries
      @inputs = [primaries.loop_input]
      @near = near
      @sees_cuts = false
      @operands = {}
    end

    #: () -> RBA::Collection
    def primary
      operand(0, @primaries.kind, false)
    end

    # The other primaries nearby: each whole, or as one area that is cut off past the reach.
    #: (bool) -> RBA::Region
    def foreign(whole)
      operand(0, whole ? :raw : :region, true)
    end

    # The objects of a node nearby. Those of a region are cut off past the reach.
    #: (Node, ?Symbol) -> RBA::Collection
    def secondary(node, kind = node.kind)
      @inputs << node unless @inputs.drop(1).include?(node)
      operand(@inputs.rindex(node), kind, false)
    end

    # The results for all primaries. The settings are those of a graph.Loop.
    #: (RBA::Collection, Hash[Symbol, untyped]) -> RBA::Collection
    def gather(body, settings)
      last = body.kind == :region ? body.subject : body.node
      params = { loop: settings.compact.merge(steps: steps(last, 1)), apart: @primaries.apart? }
      node = ->(type, kind) { type.new(:each, kind, [@near || @inputs[0], *@inputs], params) }
      return @primaries.tagged_result(node.call(TaggedNode, body.kind)) if settings[:copy]

      made = @primaries.result(node.call(Node, body.kind))
      body.kind == :region ? made.stored_as(node.call(Node, :raw)) : made
    end

    # The primaries for which the body is not empty.
    #: (RBA::Collection, Integer) -> RBA::Region
    def where(body, reach)
      params = { loop: { reach: reach, steps: steps(body.node, 0) }, apart: @primaries.apart? }
      made = @primaries.result(Node.new(:where, @inputs[0].kind, @inputs, params))
      @inputs[0].kind == :raw ? made : made.merged_as(@primaries.apart?)
    end

    private

    #: (Integer, Symbol, bool) -> RBA::Collection
    def operand(position, kind, others)
      node = @operands[[position, kind, others]] ||= Node.new(:operand, kind, [], { source: position, invert: others })
      made = RBA::Collection.of(node).as_it_is
      kind == :region ? made.merged_as(!(position.zero? && !others) && @primaries.apart?) : made
    end

    # Lists the nodes under the last, each after its inputs. The loop's inputs start at an offset.
    #: (Node, Integer) -> Array[Hash[Symbol, untyped]]
    def steps(last, offset)
      positions = {}.compare_by_identity
      list = []
      add = lambda do |node|
        positions[node] ||= begin
          params = node.params.select { |_, value| value }.merge(kind: Node::KINDS.fetch(node.kind))
          params[:source] += offset if node.operation == :operand
          step = { op: node.operation, params: params, inputs: node.inputs.map(&add) }
          (list << step).size - 1
        end
      end
      add.call(last)
      list
    end
  end
end

module RBA
  # What loops need of a collection.
  class Collection
    # The node whose objects a loop runs over.
    #: () -> Node
    def loop_input
      tagged? ? node : subject
    end

    # Has operations take the objects without merging them first.
    #: () -> self
    def as_it_is
      merged_already if kind == :edges
      self.merged_semantics = false if kind == :region && %i[split].none?(stored.operation)
      self
    end

    # The objects, if another collection has any, or with invert if it has none.
    #: (Collection, ?bool) -> Collection
    def provided(condition, invert = false)
      kept(:if, { invert: invert }, condition.node)
    end

    # The objects, if their count, area or length is in a shape.Range.
    #: (Symbol?, Hash[Symbol, Numeric], bool) -> Collection
    def totalling(measure, range, invert)
      kept(:total, { measure: measure, range: range, invert: invert })
    end
  end
end

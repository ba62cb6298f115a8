# frozen_string_literal: true

module Rectcheck
  # A node of Go's package graph. It never changes, and Go hears of it only once something needs it.
  class Node
    KINDS = { region: 0, edges: 1, pairs: 2, texts: 3, raw: 4 }.freeze

    class << self
      attr_accessor :sent #: Integer

      #: (Symbol) -> Node
      def nothing(kind)
        new(:literal, kind)
      end
    end
    self.sent = 0

    attr_reader :operation, :kind #: Symbol
    attr_reader :inputs #: Array[Node]
    attr_reader :params #: Hash[Symbol, untyped]

    # The operation is a graph.Op, the kind that of the result, and the params are graph.Params by their JSON names.
    #: (Symbol, Symbol, ?Array[Node], ?Hash[Symbol, untyped]) -> void
    def initialize(operation, kind, inputs = [], params = {})
      @operation = operation
      @kind = kind
      @inputs = inputs
      @params = params
      @place = Rectcheck.place_of_node
      @number = nil
      @dots = kind == :edges && (%i[corners references].include?(operation) || inputs.any?(&:dots?))
    end

    # Whether it can hold dots that a script asked for, with `as_dots`.
    #: () -> bool
    def dots?
      @dots
    end

    #: () -> bool
    def nothing?
      operation == :literal && !params[:objects]
    end

    # The same edges, worked out so that those which overlap stay separate objects.
    #: () -> Node
    def whole
      return self if kind != :edges || inputs.empty? || params[:whole]

      @whole ||= Node.new(operation, kind, inputs.map(&:whole), params.merge(whole: true))
    end

    # Returns the number by which Go knows the node, after yielding the messages that Go still lacks.
    # A script's loop can make a chain of nodes longer than Ruby's stack.
    #: () { (Hash[Symbol, untyped], place) -> void } -> Integer
    def number(&post)
      waiting = [self]
      until waiting.empty?
        missing = waiting.last.inputs.find { |input| !input.known_as }
        missing ? waiting.push(missing) : waiting.pop.introduce(&post)
      end
      @number
    end

    #: () -> String
    def inspect
      "#<#{operation} of #{kind}>"
    end

    #: () -> Integer?
    def known_as
      @number
    end

    #: () { (Hash[Symbol, untyped], place) -> void } -> void
    def introduce
      return if @number

      used = params.select { |_, value| value }.merge(kind: KINDS.fetch(kind))
      name = used.delete(:name) if operation == :input
      yield({ op: operation, params: used, inputs: inputs.map(&:known_as), name: name }, @place)
      @number = Node.sent
      Node.sent += 1
    end
  end
end

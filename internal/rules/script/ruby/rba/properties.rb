# frozen_string_literal: true

module RBA
  # Which objects an operation brings together, by their properties, and whether the result gets those
  # of the first operand.
  class PropertyConstraint < Choice
    define({ IgnoreProperties: {}, NoPropertyConstraint: { copy: true },
             SamePropertiesConstraint: { neighbours: :same, copy: true },
             SamePropertiesConstraintDrop: { neighbours: :same },
             DifferentPropertiesConstraint: { neighbours: :other, copy: true },
             DifferentPropertiesConstraintDrop: { neighbours: :other } }, Collection)
  end

  # Objects keep their properties through the operations that take them one by one.
  module KeepsProperties
    Node = Rectcheck::Node

    #: (Symbol, Symbol, ?Hash[Symbol, untyped], *Node) -> Collection
    def derive(operation, kind, params = {}, *others)
      return super unless tagged?

      loop = Rectcheck::Loop.new(self)
      near = others.map { |other| loop.secondary(other, other.kind == :region ? :raw : other.kind).stored }
      body = Node.new(operation, kind == :raw ? :region : kind, [loop.primary.node, *near], params)
      loop.gather(Collection.of(body), { copy: true, reach: 1 })
    end
  end

  # Properties, which objects get from nets and from formulas.
  class Collection
    prepend KeepsProperties

    #: () -> bool
    def tagged?
      node.is_a?(Rectcheck::TaggedNode)
    end

    # A collection of a node with properties. Go has merged the objects that share theirs.
    #: (Rectcheck::TaggedNode) -> Collection
    def tagged_result(made)
      return result(made).as_it_is unless %i[raw region].include?(made.kind)
      return result(made).merged_as(false) if made.kind == :region

      tagged_result(Rectcheck::TaggedNode.new(:join_tagged, :region, [made, Node.nothing(:region)])).stored_as(made)
    end

    # The same objects, merged whatever their properties.
    #: () -> Collection
    def untagged
      return self unless tagged?

      result(node.plain || Node.new(:rename, kind, [node]))
    end

    # Keeps the properties that have a new name.
    #: (Hash[untyped, untyped]) -> Collection
    def renamed(names)
      return dup unless tagged?

      names = names.to_h { |old, new| [old.to_s, new.to_s] }
      tagged_result(Rectcheck::TaggedNode.new(:rename, kind, [node], { names: names }))
    end

    # The objects that a judge.Program keeps, with the properties that it gives them.
    #: (Hash[Symbol, untyped], Float, ?bool) -> Collection
    def judged(program, unit, invert = false)
      input = !tagged? && apart? ? each_subject : loop_input
      tagged_result(Rectcheck::TaggedNode.new(:evaluate, input.kind, [input],
                                              { program: program, unit: unit, invert: invert }))
    end

    # Joins two collections of which at least one has properties.
    #: (Collection) -> Collection
    def joined_with_properties(other)
      tagged_result(Rectcheck::TaggedNode.new(:join_tagged, kind, [node, alike(other).node]))
    end
  end

  # Merging across properties.
  class Region
    #: (?Integer) -> Region
    def fused(overlap = 1)
      tagged_result(Rectcheck::TaggedNode.new(:fuse, :region, [tagged? || overlap < 2 ? node : stored],
                                              { count: overlap }))
    end
  end
end

# frozen_string_literal: true

module RBA
  # What Region, Edges, EdgePairs and Texts share. Each is a handle to a node, in database units:
  # only iterating and measuring make Go work.
  class Collection < Rectcheck::Base
    include Enumerable

    Node = Rectcheck::Node

    class << self
      # A handle of the class that suits a node.
      #: (Node) -> Collection
      def of(node)
        { region: Region, raw: Region, edges: Edges, pairs: EdgePairs, texts: Texts }.fetch(node.kind).new.hold(node)
      end

      # What some layers of one of Go's views hold. Reports call them by the name if they are empty.
      #: (Symbol, Integer, Array[Integer], String) -> Collection
      def drawn(kind, view, layers, name)
        read = ->(as) { Node.new(:input, as, [], { source: view, layers: layers, name: name }) }
        case kind
        when :region then of(read.call(:region)).stored_as(read.call(:raw))
        when :edges then of(Node.new(:edges, :edges, [read.call(:raw)]))
        when :texts then of(read.call(:texts))
        else of(Node.nothing(kind))
        end
      end
    end

    attr_writer :deep #: bool

    #: (*untyped) -> void
    def initialize(*content)
      super()
      @node = Node.nothing(kind)
      @inserted = []
      @deep = false
      content.each { |object| insert(object) }
    end

    #: (Collection) -> void
    def initialize_copy(other)
      super
      @inserted = @inserted.dup
    end

    # Makes a node the content.
    #: (Node) -> self
    def hold(node)
      @node = node
      @inserted = []
      self
    end

    #: () -> Node
    def node
      settle
      @node
    end

    # The node of the objects as they are stored, which may overlap.
    #: () -> Node
    def stored
      node
    end

    # The node of the objects that operations see: merged, unless the collection is raw.
    #: () -> Node
    def subject
      node
    end

    # The node that an output shows.
    #: () -> Node
    def markers
      stored
    end

    # Whether polygons that touch only at a corner are separate.
    #: () -> bool
    def apart?
      false
    end

    # The result of an operation on the subject and further nodes.
    #: (Symbol, Symbol, ?Hash[Symbol, untyped], *Node) -> Collection
    def derive(operation, kind, params = {}, *others)
      result(Node.new(operation, kind, [subject, *others], params.merge(subject_params)))
    end

    # A new collection that follows from this one.
    #: (Node) -> Collection
    def result(node)
      Collection.of(node).tap { |made| made.deep = @deep }
    end

    # Polygons from an operation that can give them either merged or each by itself.
    #: (Symbol, Hash[Symbol, untyped]) -> Region
    def to_polygons(operation, params)
      each_by_itself = derive(operation, :raw, params).stored
      derive(operation, :region, params).stored_as(each_by_itself)
    end

    # Takes the content of another collection, and keeps its own settings.
    #: (Collection) -> self
    def replace(other)
      hold(other.node)
    end

    #: (Collection) -> self
    def assign(other)
      other.instance_variables.each { |name| instance_variable_set(name, other.instance_variable_get(name)) }
      @inserted = @inserted.dup
      self
    end

    #: (Collection) -> void
    def swap(other)
      mine = dup
      assign(other)
      other.assign(mine)
    end

    #: () -> void
    def clear
      hold(Node.nothing(kind))
    end

    # Adds a shape, a list of them, or a collection.
    #: (untyped) -> self
    def insert(object)
      case object
      when Array then object.each { |member| insert(member) }
      when Collection then replace(self + convert(object))
      when RecursiveShapeIterator then insert(object.collection(kind))
      else @inserted.concat(plain(object))
      end
      self
    end

    #: (Collection) -> Collection
    def +(other)
      return joined_with_properties(other) if tagged? || alike(other).tagged?

      result(Node.new(:join, kind, [node, alike(other).node]))
    end
    alias join +

    #: () { (untyped) -> void } -> self
    def each(&block)
      objects(stored).each(&block)
    end

    #: (Integer) -> untyped
    def [](index)
      objects(stored)[index]
    end

    #: () -> (Integer | Rectcheck::Count)
    def count
      Rectcheck::Count.of(stored)
    end
    alias size count

    # Each cell counts once in a layer as it is drawn. Layers that were worked out are flat.
    #: () -> (Integer | Rectcheck::Count)
    def hier_count
      Rectcheck::Link.ask(:quick_count, { node: stored, once: true }) || count
    end

    #: () -> bool
    def is_empty?
      Rectcheck::Link.ask(:empty, { node: markers })
    end

    #: () -> bool
    def is_deep?
      @deep
    end

    #: () -> self
    def flatten
      @deep = false
      self
    end

    #: () -> Box
    def bbox
      Box.new(*Rectcheck::Link.ask(:bounds, { node: markers }))
    end

    #: (?Integer, ?Integer) -> Region
    def extents(grow_x = 0, grow_y = grow_x)
      to_polygons(:extents, { x: grow_x, y: grow_y })
    end

    #: (?Integer) -> String
    def to_s(most = 10)
      all = to_a
      all.first(most).join(';') + (all.size > most ? '...' : '')
    end

    #: () -> String
    def inspect
      "#<#{self.class}>"
    end

    # Defines methods that change a collection, from those that return a new one.
    #: (Hash[Symbol, Symbol]) -> void
    def self.in_place(names)
      names.each { |name, pure| define_method(name) { |*arguments| replace(public_send(pure, *arguments)) } }
    end

    in_place join_with: :+

    private

    # What an operation on the subject needs to know about it.
    #: () -> Hash[Symbol, untyped]
    def subject_params
      {}
    end

    #: (Node) -> Array[untyped]
    def objects(node)
      found = Rectcheck::Link.ask(:objects, { node: node, apart: apart? })
      found.values.flatten(1).map { |fields| object_from(fields) }
    end

    # Turns the shapes that were inserted one by one into a single node.
    #: () -> void
    def settle
      return if @inserted.empty?

      added = literal(@inserted)
      @inserted = []
      replace(@node.nothing? ? added : self + added)
    end

    #: (Array[untyped]) -> Collection
    def literal(objects)
      Collection.of(Node.new(:literal, kind, [], { objects: { kind => objects.map(&:for_go) } }))
    end

    #: (Collection) -> Collection
    def convert(other)
      alike(other)
    end

    #: (untyped) -> Collection
    def alike(other)
      expect(other, self.class)
    end

    # KLayout too raises an error for a shape of another kind, so a script may rescue it.
    #: (untyped, *Class) -> untyped
    def insertable(shape, *classes)
      if shape.is_a?(Geometry) && classes.none? { |allowed| shape.is_a?(allowed) }
        raise "a #{shape.class} cannot be inserted into a #{self.class}"
      end

      expect(shape, *classes)
    end

    #: (untyped, *Class) -> untyped
    def expect(value, *classes)
      return value if classes.any? { |allowed| value.is_a?(allowed) }

      raise TypeError, "#{value.class} where #{classes.join(' or ')} is needed"
    end
  end
end

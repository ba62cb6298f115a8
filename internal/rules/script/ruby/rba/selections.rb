# frozen_string_literal: true

module RBA
  # Choosing whole objects by how they lie to those of another collection.
  class Collection
    # Each selection, with the engine's test and whether it keeps the objects that fail it.
    SELECTIONS = {
      interacting: [:interacting, false], overlapping: [:overlapping, false], covering: [:covering, false],
      inside: [:inside, false], outside: [:overlapping, true], in: [:equal, false]
    }.freeze

    SELECTIONS.each do |name, (test, invert)|
      define_method(name) { |other, *counts| selected(test, other, invert, *counts) }
      define_method("not_#{name}") { |other, *counts| selected(test, other, !invert, *counts) }
      define_method(name == :in ? :in_and_out : "split_#{name}") do |other, *counts|
        [invert, !invert].map { |inverted| selected(test, other, inverted, *counts) }
      end
      in_place("select_#{name}": name, "select_not_#{name}": "not_#{name}") unless name == :in
    end
    alias members_of in
    alias not_members_of not_in

    %i[interacting overlapping inside].each do |name|
      define_method("pull_#{name}") { |other| expect(other, Collection).public_send(name, self) }
    end

    # Those that pass a test with from `least` to `most` of the other's objects.
    #: (Symbol, Collection, bool, ?Integer, ?Integer?) -> Collection
    def selected(test, other, invert, least = 1, most = nil)
      expect(other, Collection)
      counted = least != 1 || most
      params = { test: test, invert: invert, range: counted && { min: least, max: most && (most + 1) }.compact }
      kept(:select, params, counted || %i[covering equal].include?(test) ? other.seen_by(self) : other.cover(test))
    end

    # Those whose measure, a shape.Measure, is from `low` up to but without `high`.
    #: (Symbol, Numeric?, Numeric?, bool, ?bool) -> Collection
    def measuring(measure, low, high, invert, both = false)
      kept(:filter, { measure: measure, range: { min: low, max: high }.compact, invert: invert, both: both })
    end

    # The subject, for an operation that is set up for another collection and tells our objects apart.
    #: (Collection) -> Node
    def seen_by(_other)
      subject
    end

    # A node that will do for a test that does not tell our objects apart.
    #: (Symbol) -> Node
    def cover(test)
      test == :inside && kind == :edges ? subject : node
    end

    private

    # The result of an operation that keeps some of the subject's objects.
    #: (Symbol, Hash[Symbol, untyped], *Node) -> Collection
    def kept(operation, params, *others)
      derive(operation, subject.kind, params, *others)
    end
  end
end

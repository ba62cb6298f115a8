# frozen_string_literal: true

module DRC
  # Which objects an operation brings together, by their properties. Its value is settings of a graph.Loop.
  class DRCPropertiesConstraint < CheckOption
    words props_eq: { neighbours: :same }, props_ne: { neighbours: :other }, props_copy: { copy: true }

    #: (DRCPropertiesConstraint) -> DRCPropertiesConstraint
    def +(other)
      raise ArgumentError, 'props_eq and props_ne exclude each other' if value[:neighbours] && other.value[:neighbours]

      DRCPropertiesConstraint.new(value.merge(other.value))
    end
  end

  # The name of the property that holds a net's number.
  class DRCPropertyName < Option; end

  # The properties that an input takes from its layout, each with its new name; nil for all.
  class DRCPropertySelector < Option; end

  # The words for properties.
  class DRCEngine
    #: (untyped) -> DRCPropertyName
    def prop(name)
      DRCPropertyName.new(name)
    end

    # Hints for cells, which we flatten.
    %i[aniso scales aniso_and_scales].each { |hint| define_method(hint) { |formula| formula } }

    { enable_props: -> {}, remove_props: -> { {} }, select_props: ->(*names) { names.zip(names).to_h },
      map_props: ->(names) { names.to_hash } }.each do |word, kept|
      define_method(word) { |*arguments| DRCPropertySelector.new(kept.call(*arguments)) }
    end

    # A judge.Program.
    #: (String, Hash[untyped, untyped], Hash[Symbol, untyped]) -> Hash[Symbol, untyped]
    def _program(formula, variables, settings)
      simple = [Numeric, String, TrueClass, FalseClass, NilClass]
      plain = ->(v) { v.is_a?(Array) ? v.all?(&plain) : simple.any? { |type| v.is_a?(type) } }
      raise TypeError, 'a formula is a text' unless formula.is_a?(String)

      unless plain.call(variables.values)
        raise TypeError, 'a variable must be a number, a text, a flag or a list of them'
      end

      settings.merge(text: _balanced(formula), variables: variables.transform_keys(&:to_s))
    end

    private

    # KLayout passes over a last parenthesis that closes nothing.
    #: (String) -> String
    def _balanced(formula)
      bare = formula.gsub(/'(?:\\.|[^'\\])*'|"(?:\\.|[^"\\])*"/, '')
      bare.count(')') > bare.count('(') ? formula.sub(/\)\s*\z/, '') : formula
    end
  end

  # Operations that make, read and heed properties.
  class DRCLayer
    operation(:remove_props) { data.untagged.dup }
    operation(:select_props) { |*names| data.renamed(names.zip(names).to_h) }
    operation(:map_props) { |names| data.renamed(names) }
    operation(:merged_props, :merge_props) { |overlap = 1| data.fused(overlap) }

    operation(:evaluated, :evaluate) do |formula, variables = {}, keep = false|
      data.judged(@engine._program(formula, variables, { keep: keep }), @engine.dbu)
    end

    operation(:selected_if, :select_if) { |formula, variables = {}| chosen_by(formula, variables, false) }
    operation(:split_if) do |formula, variables = {}|
      [false, true].map do |invert|
        chosen_by(formula, variables, invert)
      end
    end

    %i[and not].each do |name|
      operation(name) do |other, constraint = nil|
        next data.public_send(name, data_of(other)) unless constraint

        term = Primary.new.public_send(name == :and ? :& : :-, Secondary.new(data_of(other)))
        term.run(data, settings_of(constraint))
      end
    end

    private

    #: (String, Hash[untyped, untyped], bool) -> RBA::Collection
    def chosen_by(formula, variables, invert)
      data.judged(@engine._program(formula, variables, { selects: true }), @engine.dbu, invert)
    end

    #: (untyped) -> Hash[Symbol, untyped]
    def settings_of(constraint)
      return constraint.value if constraint.is_a?(DRCPropertiesConstraint)

      raise TypeError, "#{constraint.class} where props_eq, props_ne or props_copy is needed"
    end
  end
end

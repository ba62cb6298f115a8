# frozen_string_literal: true

module RBA
  # What becomes of violations that have another across their polygon.
  class OppositeFilter < Choice
    define({ NoOppositeFilter: {}, NotOpposite: { opposite: :not }, OnlyOpposite: { opposite: :only } }, Collection)
  end

  # The filters that judge a check's pairs by how they lie around their polygon.
  module SideFilters
    # The sets of sides that each word allows, as in a shape.Sides.
    ALLOWED = {
      one_side_allowed: [0b1], two_sides_allowed: [0b11, 0b101], two_connected_sides_allowed: [0b11],
      two_opposite_sides_allowed: [0b101], three_sides_allowed: [0b111], four_sides_allowed: [0b1111]
    }.freeze

    # Parts the settings of a check into those of a shape.Check, and a shape.Sides or nil.
    #: (Hash[Symbol, untyped]) -> [Hash[Symbol, untyped], Hash[Symbol, untyped]?]
    def self.split(settings)
      ours, others = settings.partition { |key, _| ALLOWED.key?(key) || %i[opposite partly].include?(key) }.map(&:to_h)
      allowed = ALLOWED.values_at(*ours.keys).compact.flatten
      [others, (ours.slice(:opposite, :partly).merge(allowed: allowed) if allowed.any? || ours[:opposite])]
    end

    #: (Symbol, Collection?, Hash[Symbol, untyped]) -> EdgePairs
    def check(name, other, settings)
      settings, sides = SideFilters.split(settings)
      return super(name, other, settings) unless sides
      raise ArgumentError, "'#{name}' takes no filter for sides" if %i[width notch].include?(name)

      super(name, other, settings).by_sides(self, sides)
    end

    private

    #: (Hash[Symbol, untyped], Symbol, untyped) -> void
    def check_setting(settings, argument, value)
      kind = { opposite_filter: OppositeFilter, rect_filter: RectFilter,
               property_constraint: PropertyConstraint }[argument]
      return settings.update(expect(value, kind).value) if kind

      argument == :negative ? settings[:negative] = value : super
    end
  end
  Region.prepend SideFilters

  # The sides on which a rectangle may have violations.
  class RectFilter < Choice
    words = SideFilters::ALLOWED.keys.to_h { |word| [word.to_s.split('_').map(&:capitalize).join, { word => true }] }
    define(words.merge(NoRectFilter: {}), Collection)
  end

  # Judging pairs by their polygons.
  class EdgePairs
    #: (Region, Hash[Symbol, untyped]) -> EdgePairs
    def by_sides(polygons, sides)
      derive(:by_sides, :pairs, { sides: sides, apart: polygons.apart? }, polygons.subject)
    end
  end
end

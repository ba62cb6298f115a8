# frozen_string_literal: true

module RBA
  # One of a few named values, each of which stands for a word that the engine knows.
  class Choice < Rectcheck::Base
    # Defines a constant for each name, here and in the given classes.
    #: (Hash[Symbol, untyped], *Class) -> void
    def self.define(values, *homes)
      values.each do |name, value|
        choice = new(name, value)
        [self, *homes].each { |home| home.const_set(name, choice) }
      end
    end

    attr_reader :value #: untyped

    #: (Symbol, untyped) -> void
    def initialize(name, value)
      super()
      @name = name
      @value = value
    end

    #: () -> String
    def to_s
      @name.to_s
    end
  end

  # The shape of the zone in front of an edge.
  class Metrics < Choice
    define({ Euclidian: nil, Square: :square, Projection: :projection }, Collection)
  end

  # Which edges on one line make a pair.
  class ZeroDistanceMode < Choice
    define({ NeverIncludeZeroDistance: :none, IncludeZeroDistanceWhenTouching: nil,
             IncludeZeroDistanceWhenCollinearAndTouching: :collinear,
             IncludeZeroDistanceWhenOverlapping: :overlapping }, Collection)
  end

  # The distance checks of polygons and of edges.
  module Checks
    # What each check is in terms of a shape.Check.
    RELATIONS = {
      width: { relation: :width }, space: { relation: :space }, notch: { relation: :space, among: :same },
      isolated: { relation: :space, among: :other }, separation: { relation: :space }, overlap: { relation: :width },
      enclosing: { relation: :enclosing }, enclosed: { relation: :enclosed }
    }.freeze
    OF_TWO = %i[separation overlap enclosing enclosed].freeze

    # KLayout compares cosines to within 1e-10, so under a smaller limit than this not even parallel edges pair.
    LEAST_ANGLE = Math.acos(1 - 1e-10) * 180 / Math::PI

    # The limit as the engine takes it, where 0 would stand for 90.
    #: (Numeric) -> Numeric
    def self.angle_limit(degrees)
      degrees < LEAST_ANGLE ? Collection::EPSILON : degrees
    end

    RELATIONS.each_key do |name|
      define_method("#{name}_check") do |*arguments|
        other = arguments.shift if OF_TWO.include?(name)
        distance, *settings = arguments
        check(name, other, check_settings(name, settings).merge(distance: distance))
      end
    end
    alias inside_check enclosed_check

    # The settings are those of a shape.Check, by their JSON names.
    #: (Symbol, Collection?, Hash[Symbol, untyped]) -> EdgePairs
    def check(name, other, settings)
      # KLayout measures a merged layer against itself only between different polygons.
      name = :isolated if name == :separation && other.equal?(self) && kind != :edges && is_merged?
      settings = RELATIONS.fetch(name).merge(settings).select { |_, value| value }
      settings[:transparent] = true if kind == :edges
      settings[:dots] = true if kind == :edges && [self, other].grep(Edges).any? { |edges| edges.node.dots? }
      derive(:check, :pairs, { check: settings }, *(alike(other).subject if OF_TWO.include?(name)))
    end

    private

    # Reads the arguments that follow the distance, by position or by name.
    #: (Symbol, Array[untyped]) -> Hash[Symbol, untyped]
    def check_settings(name, arguments)
      named = arguments.last.is_a?(Hash) ? arguments.pop : {}
      names = check_arguments(name)
      raise ArgumentError, 'too many arguments' if arguments.size > names.size

      names.zip(arguments).to_h.merge(named).compact.each_with_object({}) do |(argument, value), settings|
        check_setting(settings, argument, value)
      end
    end

    #: (Symbol) -> Array[Symbol]
    def check_arguments(name)
      common = %i[whole_edges metrics ignore_angle min_projection max_projection]
      return common + [:zero_distance_mode] if kind == :edges

      filters = %i[width notch].include?(name) ? [] : %i[opposite_filter rect_filter]
      common + [:shielded, *filters, :negative, :property_constraint, :zero_distance_mode]
    end

    #: (Hash[Symbol, untyped], Symbol, untyped) -> void
    def check_setting(settings, argument, value)
      case argument
      when :whole_edges then settings[:whole_edges] = value
      when :metrics then settings[:metric] = expect(value, Metrics).value
      when :ignore_angle then settings[:angle_limit] = Checks.angle_limit(value)
      when :min_projection then (settings[:projecting] ||= {})[:min] = value
      when :max_projection then (settings[:projecting] ||= {})[:max] = value
      when :shielded then settings[:transparent] = !value
      when :zero_distance_mode then settings[:touching] = expect(value, ZeroDistanceMode).value
      else Rectcheck.refuse("the argument '#{argument}' of a check") if value
      end
    end
  end
end

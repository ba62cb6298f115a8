# frozen_string_literal: true

module DRC
  # Booleans, selections, sizing, and the ways from one kind of layer to another.
  class DRCLayer
    %i[& | - ^ + or xor join andnot intersections inside_part outside_part inside_outside_part
       in not_in in_and_out pull_inside pull_interacting pull_overlapping].each do |name|
      operation(name) { |other| data.public_send(name, data_of(other)) }
    end

    %i[interacting overlapping covering inside outside].each do |test|
      names = { test => "select_#{test}", "not_#{test}" => "select_not_#{test}", "split_#{test}" => nil }
      names.each do |name, in_place|
        operation(name, in_place) do |other, *counts|
          raise ArgumentError, 'it takes no counts' if counts.any? && %i[inside outside].include?(test)

          data.public_send(name, data_of(other), *count_bounds(counts))
        end
      end
    end

    %i[holes hulls first_edges second_edges].each { |name| operation(name) { data.public_send(name) } }

    operation(:edges) { |mode = nil| mode ? data.edges(mode.value) : data.edges }
    operation(:merged, :merge) { |*arguments| data.merged(*arguments) }
    operation(:polygons) { |*enlargement| data.polygons(*lengths(enlargement)) }
    operation(:extents) { |*enlargement| data.extents(*lengths(enlargement)) }
    operation(:snapped, :snap) { |x, y = x| data.snapped(*lengths([x, y])) }
    operation(:ongrid) { |x, y = x| data.grid_check(*lengths([x, y])) }
    operation(:extended_in) { |distance| data.extended_in(Units.length(distance)) }
    operation(:extended_out) { |distance| data.extended_out(Units.length(distance)) }

    operation(:extended) do |*arguments|
      joined = DRCJoinFlag.take(arguments)&.value
      named = arguments.last.is_a?(Hash) ? arguments.pop : {}
      names = %i[begin end out in joined]
      raise ArgumentError, 'an option is unknown' if arguments.size > names.size || (named.keys - names).any?

      *reach, flag = names.zip(arguments).to_h.merge(named).values
      data.extended(*lengths(reach.map { |distance| distance || 0 }), joined || flag || false)
    end

    operation(:sized, :size) do |*arguments|
      arguments = arguments.map { |argument| argument.is_a?(String) ? sizing_mode(argument) : argument }
      mode = DRCSizingMode.take(arguments)&.value || 2
      inside, outside, steps = [DRCSizingInside, DRCSizingOutside, DRCSizingSteps].map { |o| o.take(arguments)&.value }
      x, y, extra = lengths(arguments)
      raise ArgumentError, 'it needs one distance or two' if x.nil? || extra
      next data.sized(x, y || x, mode) unless inside || outside || steps

      sized_within([x, y || x], mode, steps || 1, *[inside, outside].map { |bound| bound && data_of(bound) })
    end

    private

    #: (Array[Numeric]) -> Array[Integer]
    def lengths(values)
      values.map { |value| Units.length(value) }
    end

    #: (String) -> DRCSizingMode
    def sizing_mode(word)
      raise ArgumentError, "#{word.inspect} is no sizing mode" unless word.match?(/\A[a-z]+_limit\z/)

      @engine.public_send(word)
    end

    # Reads `least`, `least, most` or `least..most`.
    #: (Array[untyped]) -> Array[Integer?]
    def count_bounds(arguments)
      return [] if arguments.empty?

      least, most = Units.bounds(arguments, :plain).map { |bound| bound&.to_i }
      raise 'a count of shapes must be at least 1' if [least, most].compact.any? { |bound| bound < 1 }

      [least || 1, most]
    end

    # As in KLayout, a polygon with nothing to avoid near its box grows in one step.
    #: (Array[Integer], Integer, Integer, RBA::Region?, RBA::Region?) -> RBA::Region
    def sized_within(distances, mode, steps, inside, outside)
      raise 'sizing in steps needs a distance that is not negative' if distances.any?(&:negative?)

      bounded = lambda do |grown|
        grown &= inside if inside
        outside ? grown - outside : grown
      end
      return in_steps(data, distances, mode, steps, &bounded) if inside || !outside || steps < 2

      loop = Rectcheck::Loop.new(data)
      near = loop.where(loop.secondary(outside.stored), distances.max)
      in_steps(near, distances, mode, steps, &bounded) | (data - near).sized(*distances, mode)
    end

    # Yields the polygons after each step, and goes on with what the block gives.
    #: (RBA::Region, Array[Integer], Integer, Integer) { (RBA::Region) -> RBA::Region } -> RBA::Region
    def in_steps(polygons, distances, mode, steps)
      steps.downto(1).reduce(polygons.dup) do |grown, left|
        step = distances.map { |distance| distance / left }
        distances = distances.zip(step).map { |distance, done| distance - done }
        yield grown.sized(*step, mode)
      end
    end
  end
end

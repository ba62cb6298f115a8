# frozen_string_literal: true

module DRC
  # Distance checks, and filters by a measure.
  class DRCLayer
    RBA::Checks::RELATIONS.each_key do |name|
      operation(name) do |*arguments|
        others, arguments = arguments.partition { |argument| argument.is_a?(DRCLayer) }
        options, distances = arguments.partition { |argument| argument.is_a?(CheckOption) }
        distances = lengths(distances)
        raise ArgumentError, 'it needs one distance' if distances.size != 1 || distances[0].nil?
        raise ArgumentError, 'wrong number of layers' if others.size != (RBA::Checks::OF_TWO.include?(name) ? 1 : 0)

        data.check(name, others[0]&.data, options.map(&:settings).reduce({ distance: distances[0] }, :merge))
      end
    end
    alias enc enclosing
    alias sep separation
    alias iso isolated

    %i[rectangles squares rectilinear].each do |shape|
      [shape, "non_#{shape}"].each { |name| operation(name) { data.public_send(name) } }
    end

    { with: false, without: true }.each do |word, invert|
      { area: :area, perimeter: :length, distance: :length, bbox_min: :length, bbox_max: :length, bbox_width: :length,
        bbox_height: :length, area_ratio: :plain, bbox_aspect_ratio: :plain, relative_height: :plain,
        internal_angle: :plain }.each do |measure, unit|
        operation("#{word}_#{measure}") do |*bounds|
          data.public_send("with_#{measure}", *Units.bounds(bounds, unit), invert)
        end
      end

      operation("#{word}_length") do |*bounds|
        name = DRCBothEdges.take(bounds) ? :with_length_both : :with_length
        data.public_send(name, *Units.bounds(bounds, :length), invert)
      end

      operation("#{word}_angle") do |*bounds|
        name = "with_#{'abs_' if DRCAbsoluteMode.take(bounds)}angle#{'_both' if DRCBothEdges.take(bounds)}"
        type = DRCEdgeType.take(bounds) if bounds.size == 1
        data.public_send(name, *(type ? [type.value] : Units.bounds(bounds, :plain)), invert)
      end

      # Unlike the others, this range includes its upper bound.
      operation("#{word}_holes") do |*bounds|
        counts = bounds.empty? ? [1, nil] : Units.bounds(bounds, :plain)
        data.with_holes(counts.first, counts.last && (counts.last + 1), invert)
      end
    end
  end
end

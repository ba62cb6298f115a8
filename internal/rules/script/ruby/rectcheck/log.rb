# frozen_string_literal: true

module Rectcheck
  # What the script prints. A count that is only printed is not worked out on the spot: a stand-in of
  # 18 digits takes its place. If the log is kept, all are worked out together when the script ends.
  module Log
    STAND_INS = 917_304_862_500_000_000
    STAND_IN = /9173048625\d{8}/.freeze
    STATEMENT = /\A\s*(?:[\w$@]+\.)?(?:puts|print|log|info|debug|warn|error)[ (][^;]*\z/.freeze

    @counts = []
    @held = []

    class << self
      #: (bool) -> void
      def start(kept)
        @kept = kept
        @stream = $stderr.dup
        @stream.sync = true
        $stdin.reopen(File::NULL)
        $stdout.reopen($stderr)
        [$stdout, $stderr].each do |stream|
          stream.sync = true
          stream.define_singleton_method(:write) { |*parts| Log.write(parts.join) }
        end
      end

      #: (String) -> Integer
      def write(text)
        @last = text
        if @kept
          @held.empty? && !(@counts.any? && text.b.match?(STAND_IN)) ? @stream.write(text) : @held << text
        end
        text.bytesize
      end

      #: () -> String?
      def last_line
        in_full(Rectcheck.text(@last)) { '?' }.strip.lines.last
      end

      # The number to show for a count, if the script's current line does nothing but print.
      #: (Count) -> Integer?
      def stand_in(count)
        return unless Script.line_at(Rectcheck.place)&.match?(STATEMENT)

        File.prepend(WrittenInFull) if @counts.empty?
        @counts << count
        STAND_INS + @counts.size - 1
      end

      # Text with the true counts, or with what the block gives for them.
      #: (String) ?{ (Count) -> String } -> String
      def in_full(text)
        return text if @counts.empty?

        text.b.gsub(STAND_IN) do |digits|
          count = @counts[digits.to_i - STAND_INS] or next digits
          block_given? ? yield(count) : count.value.to_s
        end.force_encoding(text.encoding)
      end

      #: () -> void
      def finish
        Count.work_out(@counts) if @held.any?
        @stream.write(in_full(@held.shift)) while @held.any?
      end

      # Writes what is held back, without asking Go for anything.
      #: () -> void
      def flush
        @stream.write(in_full(@held.shift) { '?' }) while @held.any?
      end
    end

    # Keeps stand-ins out of the files that a script writes.
    module WrittenInFull
      #: (*untyped) -> Integer
      def write(*parts)
        super(*parts.map { |part| Log.in_full(part.to_s) })
      end
    end
  end
end

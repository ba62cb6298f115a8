# frozen_string_literal: true

module Rectcheck
  # KLayout's patterns for names: `*`, `?`, `[a-z]`, `[^a-z]`, `{one,other}`, and `\` before a plain character.
  module Glob
    PARTS = { '*' => '.*', '?' => '.', '{' => '(?:', '}' => ')', '(' => '(?:', ')' => ')' }.freeze

    class << self
      #: (String, String) -> bool
      def match?(pattern, name)
        ((@known ||= {})[pattern] ||= regexp(pattern)).match?(name)
      end

      # The pattern as a regular expression that Go reads.
      #: (String) -> String
      def for_go(pattern)
        "(?s)#{regexp(pattern).source}"
      end

      # The pattern that only a text itself matches.
      #: (String) -> String
      def escape(text)
        text.gsub(/\W/) { |character| "\\#{character}" }
      end

      private

      #: (String) -> Regexp
      def regexp(pattern)
        depth = 0
        parts = pattern.scan(/\\.|\[\^?(?:\\.|[^\]])+\]|./m).map do |part|
          depth += { '{' => 1, '}' => -1 }.fetch(part, 0)
          next '|' if part == ',' && depth.positive?

          PARTS[part] || (part.match?(/\A\[./) ? part : Regexp.escape(part[-1]))
        end
        /\A#{parts.join}\z/m
      end
    end
  end
end

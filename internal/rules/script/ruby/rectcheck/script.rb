# frozen_string_literal: true

module Rectcheck
  # The user's program: the script and the code that it loads.
  module Script
    VARIABLE = /\$([A-Za-z_]\w*)/.freeze

    @texts = {}
    @lines = {}
    @files = []

    class << self
      attr_reader :files #: Array[String]

      # What Go said at the start: see type start.
      attr_reader :task #: Hash[Symbol, untyped]

      #: (String) -> void
      def run(start)
        @task = Link.parse(start)
        Log.start(task[:keep_log])
        @own_variables = global_variables
        status = guarded { execute }
        guarded { DRC::DRCEngine.current._finish }
        Log.finish
        Link.ask(:done, variables.merge(status: status, files: files.uniq))
      end

      #: (place) -> String?
      def line_at(place)
        path, line = place
        (@lines[path] ||= @texts[path]&.scrub&.lines)&.at(line - 1)
      end

      private

      #: () -> void
      def execute
        task[:variables].each do |name, value|
          RubyVM::InstructionSequence.compile("->(value) { $#{name} = value }", LIBRARY).eval.call(value)
        end
        @texts[task[:path]] = task[:text]
        TracePoint.new(:script_compiled) { |point| note_code(point) }.enable
        DRC::DRCEngine.current = DRC::DRCEngine.new
        DRC.execute
      end

      # Returns the status that the block exits with.
      #: () { () -> void } -> Integer
      def guarded(&block)
        Rectcheck.watch_calls(&block)
        0
      rescue SystemExit => e
        return e.status if e.success? || !task[:input]

        said = e.message == 'exit' ? Log.last_line : e.message
        Link.abandon("the script exits with status #{e.status}#{", after saying: #{said}" if said}", origin(e))
      rescue SyntaxError => e
        path, line, cause = e.message.match(/^(.+?):(\d+): (.*)/)&.captures
        Link.abandon((cause || e.message).strip, path ? [path, line.to_i] : origin(e))
      rescue Exception => e # rubocop:disable Lint/RescueException -- nothing that ends a script may pass unseen
        Link.abandon(e.instance_of?(RuntimeError) ? e.message : "#{e.message} (#{e.class})", origin(e))
      end

      #: (Exception) -> place
      def origin(error)
        Rectcheck.place_in(error.backtrace_locations) || ['', 0]
      end

      # Ruby 2.6 crashes if it is asked for the instructions of an eval that has a syntax error.
      #: (TracePoint) -> void
      def note_code(point)
        if point.eval_script
          @texts["(eval) #{@texts.size}"] = point.eval_script if Rectcheck.script?(point.path)
        elsif Rectcheck.script?(path = point.instruction_sequence.path)
          @texts[path] = File.read(path, encoding: 'UTF-8')
        end
      end

      # Ruby cannot tell when a global variable is read, so this goes by the text.
      # One whose first mention gives it a value is the script's own.
      #: () -> Hash[Symbol, Array[String]]
      def variables
        first = {}
        @texts.each_value do |text|
          text.scrub.scan(/^(?!\s*#(?!\{)).*\$.*/) { |line| line.scan(VARIABLE) { |(name)| first[name] ||= line } }
        end
        given = task[:variables].keys.map(&:to_s)
        read = first.reject { |name, line| line.match?(/\A\s*\$#{name}\s*=(?![=~])(?!.*\$#{name}\b)/) }.keys
        compiled = (global_variables - @own_variables).map { |name| name.to_s.delete_prefix('$') }
        { unset: (read & compiled) - given, unread: given - read }
      end
    end

    # Notes the files that a script reads.
    module Reading
      # A file of no size may be one of the system's, such as /proc/self/status.
      #: (untyped) -> void
      def self.note(path)
        Script.files << File.expand_path(path) if (path.is_a?(String) || path.respond_to?(:to_path)) && File.size?(path)
      end

      %i[read binread readlines foreach open].each do |name|
        define_method(name) do |*arguments, &block|
          Reading.note(arguments[0]) if name != :open || !arguments[1] || arguments[1].to_s.start_with?('r')
          super(*arguments, &block)
        end
        ruby2_keywords(name) if respond_to?(:ruby2_keywords, true)
      end
      File.singleton_class.prepend(self)
    end
  end
end

# Ruby starts twice as fast without RubyGems, so that is loaded only for a script that needs a gem.
module Kernel
  alias require_without_gems require

  private

  #: (String) -> bool
  def require(name)
    require_without_gems(name)
  rescue LoadError
    raise if defined?(Gem::Specification)

    Kernel.alias_method(:require, :require_without_gems)
    require_without_gems('rubygems')
    require(name)
  end
end

# KLayout has loaded these before a script starts.
{ Pathname: 'pathname', Set: 'set', FileUtils: 'fileutils' }.each do |name, library|
  Object.autoload(name, library) unless Object.const_defined?(name)
end

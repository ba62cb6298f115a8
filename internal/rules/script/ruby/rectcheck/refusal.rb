# frozen_string_literal: true

# What ties the DRC language to Go. A `place` is a file and a line.
module Rectcheck
  # The start of the file names under which this library is loaded.
  LIBRARY = 'rectcheck:'

  class << self
    # Stops the run because the script needs what we lack. Unlike an exception, it cannot be rescued.
    #: (String) -> bot
    def refuse(what)
      Link.abandon("rectcheck does not support #{what}")
    end

    # The line of the script that is running.
    #: () -> place
    def place
      place_in(caller_locations(2, 12)) || place_in(caller_locations(14, 8)) || place_in(caller_locations(22)) ||
        @resumed || ['', 0]
    end

    # The same for a node. An operation makes several, and a backtrace is slow, so they share one.
    #: () -> place
    def place_of_node
      @within ? @place_within ||= place : place
    end

    # Does work that a line of the script put off, after the script has ended.
    #: (place) { () -> void } -> void
    def at(place)
      @resumed = place
      yield
    ensure
      @resumed = nil
    end

    #: (Array[Thread::Backtrace::Location]?) -> place?
    def place_in(frames)
      frame = frames&.find { |candidate| script?(candidate.path) }
      [frame.path, frame.lineno] if frame
    end

    # Whether a file of Ruby code is the user's.
    #: (String?) -> bool
    def script?(path)
      @scripts ||= Hash.new do |known, name|
        known[name] = !(name.nil? || name == '-e' || name.start_with?(LIBRARY, '<internal:', '(eval', *RUBY_FOLDERS))
      end
      @scripts[path]
    end

    # Any value as valid UTF-8.
    #: (untyped) -> String
    def text(value)
      string = value.to_s
      string.ascii_only? ? string : string.dup.force_encoding('UTF-8').scrub
    end

    # Runs a script. A call that this library cannot take, such as one with more arguments than we know of,
    # stops it even if it rescues the error.
    #: () { () -> void } -> void
    def watch_calls
      trace = TracePoint.new(:raise) do |point|
        error = point.raised_exception
        next unless [ArgumentError, TypeError, NameError].any? { |kind| error.is_a?(kind) }
        next unless point.path.start_with?("#{LIBRARY}rba/", "#{LIBRARY}drc/")

        Link.abandon("rectcheck does not support this call#{called(error)}: #{error.message.lines.first.chomp}")
      end
      trace.enable
      yield
    ensure
      trace.disable
    end

    # Gives messages the name of a method that was defined from a block, which Ruby's backtraces lack.
    #: (Symbol | String) { () -> untyped } -> untyped
    def within(name)
      outer = @within
      @within ||= name
      @place_within = nil
      yield
    ensure
      @place_within = nil
      @within = outer
    end

    private

    # The method that the script called when an error arose in the library.
    #: (Exception) -> String
    def called(error)
      frames = error.backtrace_locations || caller_locations
      name = @within || frames.take_while { |frame| !script?(frame.path) }.last&.base_label
      name && !name.to_s.start_with?('<') ? " of '#{name}'" : ''
    end
  end

  RUBY_FOLDERS = $LOAD_PATH.map { |folder| "#{folder}/" }.freeze

  # Refuses the methods that an object lacks.
  module Strict
    #: (Symbol, *untyped) -> bot
    def method_missing(name, *)
      owner = is_a?(Module) ? "#{self}." : "#{self.class}#"
      Link.abandon("'#{owner}#{name}' is unknown, or rectcheck does not support it")
    end

    #: (Symbol, ?bool) -> bool
    def respond_to_missing?(*)
      false
    end
  end

  # Refuses the constants that a module lacks.
  module StrictModule
    include Strict

    #: (Symbol) -> bot
    def const_missing(name)
      Link.abandon("'#{self}::#{name}' is unknown, or rectcheck does not support it")
    end
  end

  # The root of the classes that scripts see.
  class Base
    include Strict
    extend StrictModule
  end
end

# The classes of KLayout's database that DRC scripts use.
module RBA
  extend Rectcheck::StrictModule
end

# The DRC language.
module DRC
  extend Rectcheck::StrictModule
end

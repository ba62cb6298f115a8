# frozen_string_literal: true

require 'json'

module Rectcheck
  # The line to Go: one JSON object on each line, over the process's first standard input and output.
  # What the script prints goes to standard error.
  module Link
    @from_go = $stdin.dup.binmode
    @to_go = $stdout.dup.binmode
    @to_go.sync = true
    @process = Process.pid
    @lock = Thread::Mutex.new
    @unsent = String.new

    class << self
      #: (String) -> untyped
      def parse(line)
        JSON.parse(line.force_encoding('UTF-8'), symbolize_names: true)
      end

      # Sends a message that has no answer. Nodes in it stand as their numbers.
      #: (Symbol, Hash[Symbol, untyped]) -> void
      def tell(action, fields = {})
        exchange(action, fields) { nil }
      end

      # Sends a question and waits. If Go cannot answer, it ends this process.
      #: (Symbol, Hash[Symbol, untyped]) -> untyped
      def ask(action, fields = {})
        exchange(action, fields) { parse(@from_go.gets || exit!(2))[:answer] }
      end

      # Ends the run at once, so that no script can rescue it.
      #: (String, place) -> bot
      def abandon(cause, place = Rectcheck.place)
        Log.flush
        @to_go.write(line(:fail, { cause: Rectcheck.text(cause) }, place))
        @from_go.read if Process.pid == @process
        exit!(2)
      end

      private

      #: (Symbol, Hash[Symbol, untyped]) { () -> untyped } -> untyped
      def exchange(action, fields)
        Rectcheck.refuse('work on layers in a forked process') if Process.pid != @process
        @lock.synchronize do
          message = line(action, numbered(fields), Rectcheck.place)
          @to_go.write(@unsent << message)
          @unsent.clear
          yield
        end
      end

      #: (untyped) -> untyped
      def numbered(value)
        case value
        when Node then value.number { |fields, place| @unsent << line(:node, fields, place) }
        when Hash then value.transform_values { |member| numbered(member) }
        when Array then value.map { |member| numbered(member) }
        when String then Rectcheck.text(value)
        else value
        end
      end

      #: (Symbol, Hash[Symbol, untyped], place) -> String
      def line(action, fields, place)
        JSON.generate({ do: action, file: Rectcheck.text(place[0]), line: place[1], with: fields }).b << "\n"
      end
    end
  end
end

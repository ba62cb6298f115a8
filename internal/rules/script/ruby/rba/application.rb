# frozen_string_literal: true

module RBA
  # The layout that `check` was given stands for the one in KLayout's window.
  class CellView < Rectcheck::Base
    #: () -> CellView
    def self.active
      new
    end

    { is_valid?: -> { !filename.empty? }, filename: -> { Rectcheck::Script.task[:input].to_s },
      cell: -> { DRC::DRCEngine.current._checked_cell if is_valid? }, layout: -> { cell&.layout },
      cell_name: -> { cell&.name.to_s }, name: -> { File.basename(filename) } }
      .each { |name, work| define_method(name, &work) }
  end

  # The program that runs the script.
  class Application < Rectcheck::Base
    #: () -> Application
    def self.instance
      @instance ||= new
    end

    #: () -> String
    def version
      Rectcheck::Script.task[:version]
    end

    # There is none in a batch run.
    #: () -> nil
    def main_window; end

    #: (Integer) -> bot
    def exit(status)
      Kernel.exit(status)
    end
  end

  # A stopwatch, for logs.
  class Timer < Rectcheck::Base
    # In bytes, of Ruby's process; 0 where the system does not tell.
    #: () -> Integer
    def self.memory_size
      File.read('/proc/self/status')[/^VmRSS:\s*(\d+)/, 1].to_i * 1024
    rescue SystemCallError
      0
    end

    #: () -> void
    def start
      @started = readings
    end

    #: () -> void
    def stop
      @taken = readings.zip(@started).map { |now, before| now - before }
    end

    %i[user sys wall].each_with_index { |name, at| define_method(name) { @taken ? @taken[at] : 0.0 } }

    #: () -> String
    def to_s
      format('%<sys>.12gs (sys), %<user>.12gs (user), %<wall>.12gs (wall)', sys: sys, user: user, wall: wall)
    end

    private

    #: () -> Array[Float]
    def readings
      [Process.times.utime, Process.times.stime, Process.clock_gettime(Process::CLOCK_MONOTONIC)]
    end
  end

  # KLayout's own log.
  class Logger < Rectcheck::Base
    { info: '', log: '', warn: 'Warning: ', error: 'ERROR: ' }.each do |name, prefix|
      define_singleton_method(name) { |message| $stdout.write("#{prefix}#{message}\n") }
    end
  end
end

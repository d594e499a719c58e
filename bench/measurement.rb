# frozen_string_literal: true

require "fiddle"

module Bench
  # The wall time of a command, the CPU time of all the processes that it led to, and the peak memory of the largest.
  #
  # The kernel passes a process's peak on to whoever waits for it. `time` therefore misses a process that is killed
  # along with its parent, as a host's workers can be. Here a subreaper adopts such orphans and waits for them all.
  class Measurement
    PR_SET_CHILD_SUBREAPER = 36
    RUSAGE_CHILDREN = -1
    # `struct rusage` is two `timeval`s, the peak in KiB, and thirteen more longs.
    RUSAGE_LONGS = 18
    RUSAGE_PEAK_INDEX = 4

    #: Float
    attr_reader :seconds
    #: Integer
    attr_reader :peak_kib
    #: Float?
    attr_reader :cpu_seconds

    class << self
      # Takes the arguments of `Process.spawn`, and returns nil if the command fails. Works in a fork, because the
      # peak of a process's children can only rise.
      #: (Hash[String, String?] env, Array[String] command, **untyped options) -> Measurement?
      def take(env, command, **options)
        report = IO.popen("-") { |pipe| pipe ? pipe.read : report_on(env, command, options) }
        seconds, peak_kib, cpu_seconds = report.split
        new(Float(seconds), Integer(peak_kib), Float(cpu_seconds)) if seconds
      end

      private

      #: (Hash[String, String?] env, Array[String] command, Hash[Symbol, untyped] options) -> void
      def report_on(env, command, options)
        call_c("prctl", PR_SET_CHILD_SUBREAPER, 1, 0, 0, 0)
        started = Process.clock_gettime(Process::CLOCK_MONOTONIC)
        succeeded = system(env, *command, **options)
        seconds = Process.clock_gettime(Process::CLOCK_MONOTONIC) - started
        Process.waitall
        cpu_seconds = Process.times.then { |times| times.cutime + times.cstime }
        $stdout.syswrite("#{seconds} #{peak_kib_of_children} #{cpu_seconds}") if succeeded
      end

      #: -> Integer
      def peak_kib_of_children
        Fiddle::Pointer.malloc(RUSAGE_LONGS * Fiddle::SIZEOF_LONG, Fiddle::RUBY_FREE) do |usage|
          call_c("getrusage", RUSAGE_CHILDREN, usage.to_i)
          usage.to_str.unpack("l!*").fetch(RUSAGE_PEAK_INDEX)
        end
      end

      #: (String name, *Integer arguments) -> void
      def call_c(name, *arguments)
        function = Fiddle::Function.new(Fiddle::Handle[name], arguments.map { Fiddle::TYPE_LONG }, Fiddle::TYPE_INT)
        raise SystemCallError.new(name, Fiddle.last_error) unless function.call(*arguments).zero?
      end
    end

    #: (Float seconds, Integer peak_kib, ?Float? cpu_seconds) -> void
    def initialize(seconds, peak_kib, cpu_seconds = nil)
      @seconds = seconds
      @peak_kib = peak_kib
      @cpu_seconds = cpu_seconds
    end
  end
end

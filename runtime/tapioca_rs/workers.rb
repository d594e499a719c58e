# frozen_string_literal: true

require_relative "inputs"

module TapiocaRs
  # Runs each job in a fork of the loaded process. Whatever a job changes or breaks is gone with its fork, so a
  # result depends neither on the other jobs nor on the number of workers. A fork costs more than a small job, so one
  # whose job changed nothing takes another.
  class Workers
    # Taken early: gems hook `fork` to drop connections and restart threads, none of which a job needs.
    FORK = Process.method(:_fork)
    CLOCK = Process.method(:clock_gettime)

    # A fork that collects no garbage takes no further job once it has made this many objects.
    OBJECTS_PER_FORK = 1_000_000

    Running = Struct.new(:job, :pid, :channel, :started)

    # A `lasting` job runs the application's code at length, so it collects garbage and gets connections of its own.
    #: (count: Integer, timeout: Numeric?, ?lasting: bool) -> void
    def initialize(count:, timeout:, lasting: false)
      @lasting = lasting
      @count = count
      @timeout = timeout
      @running = []
    end

    # Yields each job in a worker, and tells tapioca-rs of those that do not come to an end. The block returns
    # `:unchanged` if it left the process as it was.
    #: (Array[String] jobs) { (String) -> Symbol? } -> void
    def each(jobs, &work)
      @waiting = jobs.dup
      until @waiting.empty? && @running.empty?
        @running << start(@waiting.shift, work) while @running.size < @count && !@waiting.empty?
        attend
      end
    end

    private

    #: (String job, ^(String) -> Symbol? work) -> Running
    def start(job, work)
      from_worker, to_parent = IO.pipe
      from_parent, to_worker = IO.pipe
      theirs = Channel.new(from_parent, to_parent)
      pid = Inputs.trusting { @lasting ? Process.fork.to_i : FORK.call }
      perform(job, work, theirs) if pid.zero?
      theirs.close
      Running.new(job, pid, Channel.new(from_worker, to_worker), now)
    end

    #: (String job, ^(String) -> Symbol? work, Channel channel) -> bot
    def perform(job, work, channel)
      Channel.current = channel
      # A collection would copy every page that the fork shares with its parent.
      GC.disable unless @lasting
      limit = objects_made + OBJECTS_PER_FORK
      job = (channel.next_job if objects_made < limit) while job && work.call(job) == :unchanged
      Host.finish(0)
    rescue Exception => e # rubocop:disable Lint/RescueException -- the fork must never return to its caller
      channel.tell(:job_failed, job: job, cause: "raised #{Host.describe(e)}")
    ensure
      Host.finish(0)
    end

    #: -> void
    def attend
      ready, = IO.select(@running.map { |worker| worker.channel.input }, nil, nil, 0.25)
      @running.dup.each do |worker|
        if ready&.include?(worker.channel.input)
          reap(worker) unless Channel.current.relay(worker.channel) { reassign(worker) }
        elsif @timeout && now - worker.started > @timeout
          Process.kill(:KILL, worker.pid)
          reap(worker, "did not finish within #{format("%g", @timeout)} seconds")
        end
      end
    end

    #: (Running worker) -> String?
    def reassign(worker)
      return if @waiting.empty?

      worker.started = now
      worker.job = @waiting.shift
    end

    # Every end is reported, since a job that calls `exit!(0)` looks like a success from here.
    #: (Running worker, ?String? cause) -> void
    def reap(worker, cause = nil)
      @running.delete_if { |other| other.equal?(worker) }
      worker.channel.close
      ending = ending_of(worker.pid)
      Channel.current.tell(:job_ended, job: worker.job, cause: cause || ending)
    end

    #: (Integer pid) -> String
    def ending_of(pid)
      _, status = Process.wait2(pid)
      return "was killed with SIGKILL, perhaps for lack of memory" if status.termsig == Signal.list["KILL"]
      return "crashed Ruby with SIG#{Signal.signame(status.termsig)}" if status.signaled?

      "ended the process with status #{status.exitstatus}"
    rescue Errno::ECHILD
      "ended the process"
    end

    #: -> Integer
    def objects_made = GC.stat(:total_allocated_objects)

    #: -> Float
    def now = CLOCK.call(Process::CLOCK_MONOTONIC)
  end
end

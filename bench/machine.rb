# frozen_string_literal: true

require "etc"

module Bench
  # The hardware and software that a run is measured on, and how much else the machine had to do.
  class Machine
    #: -> void
    def initialize
      @load_before = load_average
    end

    #: -> String
    def to_s
      memory = (field("/proc/meminfo", /^MemTotal:\s*(\d+)/).to_f / (1024**2)).round
      processor = field("/proc/cpuinfo", /^model name\s*:\s*(.*)/) || Etc.uname[:machine]
      system = field("/etc/os-release", /^PRETTY_NAME="(.*)"/) || Etc.uname[:sysname]
      payload = ENV.fetch("TAPIOCA_RS_PAYLOAD_DIR", "").empty? ? "not set" : "set"
      "#{Etc.nprocessors} cores (#{processor}), #{memory} GB, #{system}, Ruby #{RUBY_VERSION}, " \
        "`TAPIOCA_RS_PAYLOAD_DIR` #{payload}.\nThe load average was #{@load_before} before and #{load_average} after."
    end

    private

    #: -> String?
    def load_average = field("/proc/loadavg", /\A(\S+)/)

    #: (String file, Regexp pattern) -> String?
    def field(file, pattern) = (File.read(file)[pattern, 1] if File.readable?(file))
  end
end

# frozen_string_literal: true

require "minitest/autorun"
require_relative "../../../bench/measurement"

class MeasurementTest < Minitest::Test
  BALLAST_KIB = 200 * 1024
  BALLAST = "ballast = 'x' * #{BALLAST_KIB * 1024}".freeze

  def test_sees_a_fork_that_is_killed_and_never_waited_for
    script = <<~RUBY
      reader, writer = IO.pipe
      pid = fork { #{BALLAST}; writer.puts; sleep }
      reader.gets
      Process.kill(:KILL, pid)
    RUBY
    assert_operator measure(script).peak_kib, :>, BALLAST_KIB
  end

  def test_forgets_the_peak_of_an_earlier_command
    assert_operator measure(BALLAST).peak_kib, :>, BALLAST_KIB
    assert_operator measure("nil").peak_kib, :<, BALLAST_KIB
  end

  def test_a_failed_command_has_no_measurement
    assert_nil measure("exit 1")
  end

  private

  #: (String script) -> Bench::Measurement?
  def measure(script) = Bench::Measurement.take({}, [RbConfig.ruby, "-e", script], out: File::NULL)
end

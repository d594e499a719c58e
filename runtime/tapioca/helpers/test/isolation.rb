# frozen_string_literal: true

require_relative "../../../tapioca_rs/test_process"

module Tapioca
  module Helpers
    module Test
      # Runs each test in a process of its own, so that the constants it defines do not reach the next.
      module Isolation
        #: -> bool
        def self.forking_env? = !ENV.key?("NO_FORK") && Process.respond_to?(:fork)

        #: -> Minitest::Result
        def run
          return super if TapiocaRs::TestProcess.inside?

          Isolation.forking_env? ? TapiocaRs::TestProcess.in_fork(self) : TapiocaRs::TestProcess.in_new_ruby(self)
        end
      end
    end
  end
end

# frozen_string_literal: true

require_relative "dsl"
require_relative "../tapioca_rs/channel"
require_relative "../tapioca_rs/expected_libraries"
require_relative "../tapioca_rs/rbs_watcher"

TapiocaRs::ExpectedLibraries.require_all

# A host decides for itself when to start.
TapiocaRs::RbsWatcher.start unless TapiocaRs::Channel.current

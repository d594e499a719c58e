# frozen_string_literal: true

require_relative "dsl"
require_relative "../tapioca_rs/channel"
require_relative "../tapioca_rs/rbs_watcher"

# A host decides for itself when to start.
TapiocaRs::RbsWatcher.start unless TapiocaRs::Channel.current

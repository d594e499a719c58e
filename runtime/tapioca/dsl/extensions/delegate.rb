# frozen_string_literal: true

begin
  require "active_support"
  require "active_support/core_ext/module/delegation"
rescue LoadError
  return
end

require "tapioca_rs/delegation"

TapiocaRs::Delegation.watch

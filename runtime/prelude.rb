# frozen_string_literal: true

# Runs before `host.rb` and before what RUBYOPT requires, so that the setup of the bundle is watched too.

if RUBY_VERSION.to_f >= 3.1
  require_relative "tapioca_rs/bytecode"
  require_relative "tapioca_rs/feature_index"
  require_relative "tapioca_rs/inputs/watch"

  # Past `ulimit -f` a write to the cache must fail, and not kill the host.
  Signal.trap("XFSZ") { nil } unless Process.getrlimit(:FSIZE).first == Process::RLIM_INFINITY

  recording = ENV.delete("TAPIOCA_RS_RECORDING")
  TapiocaRs::Bytecode.start(recording)
  TapiocaRs::FeatureIndex.start
  TapiocaRs::Inputs::Watch.start(recording)
end

# RubyGems would have required this even earlier, so tapioca-rs has put it aside.
setup = ENV.delete("TAPIOCA_RS_BUNDLER_SETUP")
require(ENV["BUNDLER_SETUP"] = setup) if setup

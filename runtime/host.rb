# frozen_string_literal: true

# The program that both hosts run. It serves one command and ends.

abort "tapioca-rs needs Ruby 3.1 or later, but this is Ruby #{RUBY_VERSION}." if RUBY_VERSION.to_f < 3.1

# What is generated must not depend on the caller's locale.
Encoding.default_external = Encoding::UTF_8 if Encoding.default_external == Encoding::US_ASCII

require_relative "tapioca_rs/channel"
require_relative "tapioca_rs/host"

TapiocaRs::Host.serve(TapiocaRs::Channel.from_environment)

# frozen_string_literal: true

require_relative "../tapioca_rs/typing"

# Under Bundler, RubyGems only sees the bundle's gems.
unless TapiocaRs::Typing.library
  TapiocaRs::Typing.install(real: Gem::Specification.find_all_by_name("sorbet-runtime").any?)
end

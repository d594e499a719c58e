# frozen_string_literal: true

# Built by bin/package, in a folder where it has put the executable.
Gem::Specification.new do |spec|
  spec.name = "tapioca-rs"
  spec.version = ENV.fetch("TAPIOCA_RS_VERSION")
  spec.platform = ENV.fetch("TAPIOCA_RS_PLATFORM")
  spec.summary = "A fast replacement for Tapioca, the RBI generator for Sorbet"
  spec.authors = ["The tapioca-rs contributors"]
  spec.license = "MIT"
  spec.required_ruby_version = ">= 3.1"
  spec.files = %w[LICENSE README.md libexec/tapioca-rs]
  spec.bindir = "exe"
  spec.executables = ["tapioca-rs"]
  spec.metadata["rubygems_mfa_required"] = "true"
end

# frozen_string_literal: true

require_relative "../inputs"
require_relative "../wrappers"
require_relative "code"
require_relative "environment"
require_relative "files"
require_relative "outside"

module TapiocaRs
  module Inputs
    # Starts all the watching.
    module Watch
      RUBY_FOLDERS = %w[rubylibprefix rubyarchdir sitedir sitearchdir vendordir vendorarchdir bindir].freeze

      class << self
        #: (String folder) -> void
        def start(folder)
          Inputs.start(File.join(folder, "notes"))
          Inputs.doubt("Bundler was set up before tapioca-rs could watch it") if defined?(::Bundler)
          describe_ruby
          [Outside, Files, Environment, Code].each(&:start)
          Inputs.before_flush = -> { [Code, Outside].each(&:look_around) }
        rescue SystemCallError
          nil
        end

        private

        #: -> void
        def describe_ruby
          require "rbconfig"
          config = RbConfig::CONFIG
          Inputs.once(:ruby, RbConfig.ruby)
          Inputs.once(:own, File.expand_path("../..", __dir__))
          library = File.join(config[config["libdirname"] || "libdir"], config["LIBRUBY_SO"])
          [RbConfig.ruby, library].each { |file| Inputs.read(file) }
          folders = [*config.values_at(*RUBY_FOLDERS), library, *(Gem.path if defined?(::Gem))]
          folders.compact.reject(&:empty?).each { |path| Inputs.once(:installed, path) }
        end
      end
    end
  end
end

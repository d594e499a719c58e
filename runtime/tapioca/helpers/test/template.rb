# frozen_string_literal: true

require "erb"

module Tapioca
  module Helpers
    module Test
      # Builds expected text that varies with the version of Ruby or Rails.
      module Template
        #: (String selector) -> bool
        def ruby_version(selector) = Gem::Requirement.new(selector).satisfied_by?(Gem::Version.new(RUBY_VERSION))

        #: (String selector) -> bool
        def rails_version(selector)
          require "active_support/gem_version"
          Gem::Requirement.new(selector).satisfied_by?(::ActiveSupport.gem_version)
        end

        # The template can call the test's methods.
        #: (String src, ?trim_mode: String?) -> String
        def template(src, trim_mode: ">") = ::ERB.new(src, trim_mode:).result(binding)

        # Blank lines stay as they are.
        #: (String text, Integer indent) -> String
        def indented(text, indent) = text.gsub(/^(?=.*\S)/, " " * indent)
      end
    end
  end
end

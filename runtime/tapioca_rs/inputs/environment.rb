# frozen_string_literal: true

module TapiocaRs
  module Inputs
    # Notes the names of the environment variables that are read. Their values never leave this process.
    module Environment
      BY_FIRST_NAME = %i[[] fetch key? has_key? include? member? assoc delete].freeze
      BY_NAMES = %i[values_at slice].freeze
      BLIND = %i[[]= store replace clear to_s rehash freeze clone dup].freeze
      MERGING = %i[update merge!].freeze

      # Both copy the environment to restore it, and pick their own settings from it, which always count.
      PACKAGING = %r{/(?:bundler|rubygems)(?:\.rb\z|/)}

      class << self
        #: -> void
        def start
          owner = ENV.singleton_class
          others = ENV.singleton_methods(false) - BY_FIRST_NAME - BY_NAMES - BLIND - MERGING
          Wrappers.before(owner, BY_FIRST_NAME) { |name,| named(name) }
          Wrappers.before(owner, BY_NAMES) { |names| names.each { |name| named(name) } }
          # Their block is given the old values.
          Wrappers.before(owner, MERGING) { |hashes| hashes.grep(Hash).flat_map(&:keys).each { |name| named(name) } }
          Wrappers.before(owner, others) { enumerated }
        end

        private

        #: (untyped name) -> void
        def named(name)
          name = String.try_convert(name)
          Inputs.once(:variable, name) if name && !name.b.include?("\0")
        end

        #: -> void
        def enumerated
          asker = Kernel.caller_locations(1, 8).find { |frame| ![__FILE__, Wrappers::FILE].include?(frame.path) }
          Inputs.once(:environment, "") unless asker && packaging?(asker.path.to_s)
        end

        # An application may have a folder named `bundler` too.
        #: (String path) -> bool
        def packaging?(path)
          return false unless PACKAGING.match?(path.b)

          entries = %i[Gem Bundler].zip(%i[VERSION ORIGINAL_ENV]).filter_map do |name, constant|
            Object.const_get(name).const_source_location(constant)&.first if Object.const_defined?(name)
          end
          # Bundler copies the environment in order to define that constant.
          path.end_with?("/bundler/environment_preserver.rb") ||
            entries.any? { |entry| path == entry || path.start_with?("#{entry.delete_suffix(".rb")}/") }
        end
      end
    end
  end
end

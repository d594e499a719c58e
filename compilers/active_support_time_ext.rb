# frozen_string_literal: true

return unless defined?(Time.current) && defined?(ActiveSupport::TimeWithZone)

module Tapioca
  module Dsl
    module Compilers
      # Declares what `Time.current` returns, which depends on whether a time zone is set.
      #
      # ```ruby
      # Time.zone = "Lisbon"
      # ```
      #
      # ```rbi
      # class Time
      #   class << self
      #     sig { returns(::ActiveSupport::TimeWithZone) }
      #     def current; end
      #   end
      # end
      # ```
      class ActiveSupportTimeExt < Compiler
        #: -> Array[Module]
        def self.gather_constants = [::Time]

        #: -> void
        def decorate
          return_type = ::Time.respond_to?(:zone) && ::Time.zone ? "::ActiveSupport::TimeWithZone" : "::Time"
          root.create_path(constant) { |time| time.create_method("current", return_type:, class_method: true) }
        end
      end
    end
  end
end

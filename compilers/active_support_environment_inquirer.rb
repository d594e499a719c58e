# frozen_string_literal: true

return unless defined?(ActiveSupport::EnvironmentInquirer)

module Tapioca
  module Dsl
    module Compilers
      # Declares a predicate on `Rails.env` for each file of `config/environments` besides the three standard ones.
      #
      # ```ruby
      # # config/environments/staging.rb
      # Rails.application.configure { config.eager_load = true }
      # ```
      #
      # ```rbi
      # class ActiveSupport::EnvironmentInquirer
      #   sig { returns(T::Boolean) }
      #   def staging?; end
      # end
      # ```
      class ActiveSupportEnvironmentInquirer < Compiler
        STANDARD_ENVIRONMENTS = %w[development test production].freeze

        #: -> Array[Module]
        def self.gather_constants
          defined?(::Rails.application) && ::Rails.application ? [::ActiveSupport::EnvironmentInquirer] : []
        end

        #: -> void
        def decorate
          files = Dir.glob("config/environments/*.rb", base: ::Rails.root.to_s)
          environments = files.map { |file| File.basename(file, ".rb") } - STANDARD_ENVIRONMENTS
          return if environments.empty?

          root.create_path(constant) do |inquirer|
            environments.each { |name| inquirer.create_method("#{name}?", return_type: "T::Boolean") }
          end
        end
      end
    end
  end
end

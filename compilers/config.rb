# frozen_string_literal: true

return unless defined?(Config::VERSION) && defined?(Config.const_name)

module Tapioca
  module Dsl
    module Compilers
      # Declares the settings object of the `config` gem, with a reader and a writer for each top-level key.
      #
      # ```ruby
      # Config.load_and_set_settings({ "page_size" => 25 })
      # ```
      #
      # ```rbi
      # Settings = T.let(T.unsafe(nil), SettingsConfigOptions)
      #
      # class SettingsConfigOptions < ::Config::Options
      #   extend T::Generic
      #
      #   Elem = type_member { { fixed: T.untyped } }
      #
      #   sig { returns(T.untyped) }
      #   def page_size; end
      #
      #   sig { params(value: T.untyped).returns(T.untyped) }
      #   def page_size=(value); end
      # end
      # ```
      class Config < Compiler
        # The keys are methods of one object, so its singleton class gets a name.
        #: -> Array[Module]
        def self.gather_constants
          return [] unless Object.const_defined?(::Config.const_name)

          name = "#{::Config.const_name}ConfigOptions"
          options = singleton_class_of(Object.const_get(::Config.const_name))
          Object.const_set(name, options) unless Object.const_defined?(name)
          [options]
        end

        #: -> void
        def decorate
          keys = Object.const_get(::Config.const_name).keys
          return if keys.empty?

          name = name_of(constant)
          root.create_constant(::Config.const_name.to_s, value: "T.let(T.unsafe(nil), #{name})")
          root.create_class(name, superclass_name: "::Config::Options") do |settings|
            # `Config::Options` is enumerable, so Sorbet wants each subclass to declare `Elem`.
            settings.create_extend("T::Generic")
            settings.create_type_variable("Elem", type: "type_member", fixed: "T.untyped")
            keys.each do |key|
              settings.create_method(key.to_s)
              settings.create_method("#{key}=", parameters: [create_param("value", type: "T.untyped")])
            end
          end
        end
      end
    end
  end
end

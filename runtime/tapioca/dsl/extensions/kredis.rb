# frozen_string_literal: true

begin
  require "active_support"
rescue LoadError
  return
end

module Tapioca
  module Dsl
    module Compilers
      module Extensions
        # Notes the type of each Kredis attribute, which only a closure keeps. A subclass does not inherit the notes.
        module Kredis
          TYPES = {
            kredis_string: "Scalar", kredis_integer: "Scalar", kredis_decimal: "Scalar", kredis_float: "Scalar",
            kredis_datetime: "Scalar", kredis_json: "Scalar", kredis_boolean: "Scalar",
            kredis_slot: "Slots", kredis_slots: "Slots", kredis_proxy: "Proxy", kredis_list: "List",
            kredis_unique_list: "UniqueList", kredis_set: "Set", kredis_counter: "Counter", kredis_hash: "Hash",
            kredis_flag: "Flag", kredis_enum: "Enum"
          }.freeze
          private_constant :TYPES

          #: Hash[String, { type: String, values: Array[String | Symbol]? }]?
          attr_reader :__tapioca_kredis_types

          TYPES.each do |macro, type|
            define_method(macro) do |name, **options|
              (@__tapioca_kredis_types ||= {})[name.to_s] = { type: "Kredis::Types::#{type}", values: options[:values] }
              super(name, **options)
            end
          end

          ::ActiveSupport.on_load(:before_configuration) do
            ::Kredis::Attributes::ClassMethods.prepend(Extensions::Kredis) if defined?(::Kredis::Attributes)
          end
        end
      end
    end
  end
end

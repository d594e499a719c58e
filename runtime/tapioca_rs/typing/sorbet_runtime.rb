# frozen_string_literal: true

require "sorbet-runtime"
require_relative "sorbet_runtime_patches"

module TapiocaRs
  module Typing
    # The library, when the bundle has sorbet-runtime. With its patches, it holds all that we know of that gem's
    # private parts.
    module SorbetRuntime
      HELPER_MARKS = { "final" => :@sorbet_final_module, "sealed" => :@sorbet_sealed_module_decl_file }.freeze

      class << self
        #: -> void
        def install
          turn_checks_off unless Typing.enforce_checks?
          ::T::Configuration.singleton_class.prepend(::T::Private::Patches::LateCheckedLevel)
          Module.include(::T::Sig)
        end

        # The sig that awaits its method.
        #: -> untyped
        def pending_declaration = state.active_declaration

        #: -> void
        def discard_declaration
          state.active_declaration = nil
        end

        # Whether the method being added is the library's own doing.
        #: -> bool
        def redefining? = state.skip_on_method_added ? true : false

        # Older versions key the table by object id.
        #: (Module, Symbol) -> bool
        def final_method?(mod, name)
          table = ::T::Private::Methods.instance_variable_get(:@modules_with_final)
          names = table.fetch(table.compare_by_identity? ? mod : Builtins.id_of(mod), nil)
          names ? names.include?(name) : false
        end

        #: (Module) -> Array[String]
        def enforced_helpers_of(mod)
          marked = HELPER_MARKS.select { |_, variable| Builtins.variable(mod, variable) }.keys
          [Builtins.variable(mod, :@opus_abstract__abstract_type)&.to_s, *marked].compact
        end

        private

        #: -> untyped
        def state = ::T::Private::DeclState.current

        #: -> void
        def turn_checks_off
          # The setter refuses once any sig has been evaluated, which a preloaded file may have done.
          ::T::Private::RuntimeLevels.instance_variable_set(:@default_checked_level, :never)
          ignore = ->(*) {}
          ::T::Configuration.inline_type_error_handler = ignore
          ::T::Configuration.call_validation_error_handler = ignore
          ::T::Configuration.sig_validation_error_handler = ignore
        end
      end
    end
  end
end

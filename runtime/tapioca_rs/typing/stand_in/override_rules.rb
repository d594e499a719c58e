# frozen_string_literal: true

module TapiocaRs
  module Typing
    module StandIn
      # Whether a sig suits the method that it overrides, or the lack of one. Types are not compared.
      class OverrideRules
        VISIBILITIES = %i[public protected private].freeze

        #: (T::Private::Methods::Signature) -> void
        def initialize(signature)
          @signature = signature
          @mode = signature.mode
          @owner = signature.owner
        end

        #: -> bool
        def satisfied?
          return true if plain_constructor?

          overridden = @signature.method.super_method
          return stands_alone? if overridden.nil? || Builtins.same?(overridden.owner, @owner)

          parent = ::T::Utils.signature_for_method(overridden)
          parent.nil? || parent.mode == "untyped" || suits?(parent)
        end

        private

        #: -> bool
        def plain_constructor?
          @signature.method_name == :initialize && @mode == "standard" && Builtins.instance?(@owner, Class)
        end

        #: -> bool
        def override? = Signatures::OVERRIDE_MODES.include?(@mode)

        #: -> bool
        def stands_alone?
          return @mode == "override" && @signature.method_name == :each && Enumerable > @owner if override?

          @mode == "standard" || !module_singleton?
        end

        # Nothing inherits from the singleton class of a module.
        #: -> bool
        def module_singleton?
          Builtins.call(@owner, :singleton_class?) &&
            Builtins.same?(Class.instance_method(:superclass).bind_call(@owner), Module)
        end

        #: (T::Private::Methods::Signature) -> bool
        def suits?(parent)
          return false unless override? || @mode == "abstract" || parent.mode == "standard"

          excused = @signature.override_allow_incompatible
          return true if excused == true

          accepts_calls_of?(parent) && (excused == :visibility || !override? || as_visible_as?(parent))
        end

        #: (T::Private::Methods::Signature) -> bool
        def accepts_calls_of?(parent)
          accepts_positionals_of?(parent) && accepts_keywords_of?(parent) &&
            (parent.block_name.nil? || !@signature.block_name.nil?)
        end

        #: (T::Private::Methods::Signature) -> bool
        def accepts_positionals_of?(parent)
          return false if @signature.req_arg_count > parent.req_arg_count

          !@signature.rest_type.nil? || (parent.rest_type.nil? && @signature.arg_count >= parent.arg_count)
        end

        #: (T::Private::Methods::Signature) -> bool
        def accepts_keywords_of?(parent)
          return false unless (@signature.req_kwarg_names - parent.req_kwarg_names).empty?

          !@signature.keyrest_type.nil? ||
            (parent.keyrest_type.nil? && (parent.kwarg_names - @signature.kwarg_names).empty?)
        end

        #: (T::Private::Methods::Signature) -> bool
        def as_visible_as?(parent) = secrecy(@signature) <= secrecy(parent)

        #: (T::Private::Methods::Signature) -> Integer
        def secrecy(signature) = VISIBILITIES.index(Builtins.visibility_of(signature.owner, signature.method_name))
      end
    end
  end
end

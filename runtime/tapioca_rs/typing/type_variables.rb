# frozen_string_literal: true

require_relative "../type_strings"

module TapiocaRs
  module Typing
    # The names and bounds of type variables, which sorbet-runtime forgets.
    module TypeVariables
      # One call of `type_member`, `type_template` or `has_attached_class!`.
      class Variable
        BOUNDS = %i[fixed lower upper].freeze

        # `type` is what the call returned; `has_attached_class!` returns none.
        #: (Module, Symbol, Symbol, Proc?, untyped) -> void
        def initialize(owner, keyword, variance, bounds_block, type)
          @owner = owner
          @keyword = keyword
          @variance = variance
          @bounds_block = bounds_block
          @type = type
        end

        # The constant that holds it, which is only assigned after the call.
        #: -> String?
        def name
          return unless @type

          @name ||= Builtins.call(@owner, :constants, false).find { |constant| held_by?(constant) }&.to_s
        end

        #: -> bool
        def printable? = @type.nil? || !name.nil?

        #: -> bool
        def fixed? = bounds.key?(:fixed)

        #: -> String
        def code = TypeStrings.type_variable(@keyword.name, @variance, **bounds)
        alias serialize code

        private

        #: (Symbol) -> bool
        def held_by?(constant)
          return false if Builtins.call(@owner, :autoload?, constant, false)

          Builtins.same?(Builtins.call(@owner, :const_get, constant, false), @type)
        rescue NameError
          false
        end

        #: -> Hash[Symbol, String]
        def bounds
          @bounds_block ? @bounds_block.call.slice(*BOUNDS).compact.transform_values { TypeText.unqualified(_1) } : {}
        rescue *BLOCK_ERRORS
          {}
        end
      end

      @by_owner = {}.compare_by_identity
      @by_type = {}.compare_by_identity

      class << self
        #: [Type] (Module, Symbol, Symbol, Proc?, Type) -> Type
        def declare(owner, keyword, variance, bounds_block, type)
          variable = Variable.new(owner, keyword, variance, bounds_block, type)
          (@by_owner[owner] ||= []) << variable
          @by_type[type] = variable if type
          type
        end

        #: (Module) -> Array[Variable]
        def of(owner) = @by_owner.fetch(owner, [])

        #: (untyped) -> String
        def name_of(type) = @by_type[type]&.name || TypeText::UNTYPED
      end
    end
  end
end

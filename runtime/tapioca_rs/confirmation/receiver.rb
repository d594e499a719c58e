# frozen_string_literal: true

require_relative "parameters"

module TapiocaRs
  module Confirmation
    # The live side of a class that a call is sent to.
    class Receiver
      ALLOCATE = Class.instance_method(:allocate)
      RESPOND_TO = Kernel.instance_method(:respond_to?)
      BELOW = Module.instance_method(:<)
      # The classes that DSL RBIs invent for a model's relations.
      RELATION = /\A(.+)::Private(?:Relation|AssociationRelation|CollectionProxy)\z/

      #: (Hash[Symbol, untyped] facts, Array[Module] modules) -> void
      def initialize(facts, modules)
        @names, @singleton, @exact = facts.values_at(:names, :singleton, :exact)
        @modules = modules
        @own = Confirmation.module_named(@names.first)
        @model = Confirmation.module_named(@names.first[RELATION, 1].to_s) if @names.first.match?(RELATION)
        @module = @own || Confirmation.modules_named(@names).first
      end

      #: (Hash[Symbol, untyped] claim) -> Hash[Symbol, untyped]
      def answer(claim)
        @name, @on_self, arguments = claim.values_at(:name, :on_self, :arguments)
        return UNKNOWN unless @module

        define_lazy_methods(@module)
        return @own ? answer_on_arguments(arguments) : UNKNOWN if arguments

        own_answer || answer_of_descendants || (@own || @model ? UPHELD : UNKNOWN)
      end

      private

      #: -> Hash[Symbol, untyped]?
      def own_answer
        if (method = method_of(side_of(@module), @name))
          is_private = Reflection::PRIVATE_DEFINED.bind_call(side_of(@module), @name)
          Confirmation.contradicted(method.source_location, declaration(method.parameters, is_private))
        elsif responds?
          Confirmation.contradicted(nil, declaration(Parameters::CATCH_ALL, false))
        end
      end

      # The method is not the receiver's own, so no shim may say that it is.
      #: -> Hash[Symbol, untyped]?
      def answer_of_descendants
        descendants.each do |side|
          define_lazy_methods(side)
          method = method_of(side, @name)
          return Confirmation.contradicted(method.source_location) if method
        end
        nil
      end

      #: (Hash[Symbol, untyped] arguments) -> Hash[Symbol, untyped]
      def answer_on_arguments(arguments)
        method = method_of(side_of(@module), @name)
        if @singleton && @name == "new" && method&.owner == Class
          method = Reflection.instance_method_of(@module, :initialize)
        end
        return UPHELD unless method && Parameters.new(method.parameters).surely_take?(**arguments)

        Confirmation.contradicted(method.source_location)
      end

      # The subclasses, or the classes and objects that mix the module in. For Object that would be everything.
      #: -> Array[Module]
      def descendants
        return [] if @exact || @own.nil? || Object <= @own

        below = @modules.select { |mod| BELOW.bind_call(mod, @own) }
        return Class === @own ? below.map { |mod| side_of(mod) } : [] if @singleton

        below + @modules.grep(@own).map { |mod| Reflection.singleton_class_of(mod) }
      end

      #: (Module mod) -> Module
      def side_of(mod) = @singleton ? Reflection.singleton_class_of(mod) : mod

      #: (Module side, String name) -> UnboundMethod?
      def method_of(side, name)
        tests = [Reflection::PUBLIC_DEFINED, Reflection::PROTECTED_DEFINED, *(Reflection::PRIVATE_DEFINED if @on_self)]
        Reflection.instance_method_of(side, name) if tests.any? { |test| test.bind_call(side, name) }
      end

      # An instance is allocated and never initialized, so a `respond_to_missing?` that needs its state raises.
      #: -> bool
      def responds?
        return false unless @singleton || @model || Class === @module

        sample = @singleton ? @module : @model&.unscoped || ALLOCATE.bind_call(@module)
        Kernel === sample ? sample.respond_to?(@name, @on_self) : RESPOND_TO.bind_call(sample, @name, @on_self)
      rescue StandardError
        false
      end

      # Active Record defines these when the first record is made.
      #: (untyped mod) -> void
      def define_lazy_methods(mod)
        mod.define_attribute_methods if defined?(::ActiveRecord::Base) && BELOW.bind_call(mod, ::ActiveRecord::Base)
      rescue StandardError
        nil
      end

      #: (Array[Array[Symbol]] parameters, bool is_private) -> Hash[Symbol, untyped]
      def declaration(parameters, is_private)
        parameters = Parameters.new(parameters).to_a
        { owner: @names.first, singleton: @singleton, name: @name, private: is_private, parameters: }
      end
    end
  end
end

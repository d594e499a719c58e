# frozen_string_literal: true

require_relative "../syntax"
require_relative "../type_strings"

module TapiocaRs
  module RBI
    # The `create_…` methods of a tree. All but `create_method` return the node of an earlier call with the same name,
    # which is how compilers share a scope.
    module Builders
      #: (::Module constant) ?{ (Scope) -> void } -> Scope
      def create_path(constant, &block)
        name = ::Module.instance_method(:name).bind_call(constant)
        raise "Cannot declare a class or module that has no name. Assign it to a constant first." if name.nil?

        ::Class === constant ? create_class(constant.to_s, &block) : create_module(constant.to_s, &block)
      end

      #: (String name) ?{ (Scope) -> void } -> Scope
      def create_module(name)
        scope = create_once(:scope, name) { Module.new(name) }
        yield scope if block_given?
        scope
      end

      #: (String name, ?superclass_name: String?) ?{ (Scope) -> void } -> Scope
      def create_class(name, superclass_name: nil)
        scope = create_once(:scope, name) { Class.new(name, superclass_name:) }
        yield scope if block_given?
        scope
      end

      #: (String name, value: String) -> Const
      def create_constant(name, value:) = create_once(:constant, name) { Const.new(name, value) }

      #: (String name) -> Include
      def create_include(name) = create_once(:include, name) { Include.new(name) }

      #: (String name) -> Extend
      def create_extend(name) = create_once(:extend, name) { Extend.new(name) }

      #: (String name) -> MixesInClassMethods
      def create_mixes_in_class_methods(name) = create_once(:class_methods, name) { MixesInClassMethods.new(name) }

      #: (String name, type: String, ?variance: Symbol, ?fixed: String?, ?upper: String?, ?lower: String?) -> TypeMember
      def create_type_variable(name, type:, variance: :invariant, fixed: nil, upper: nil, lower: nil)
        create_once(:type_variable, name) do
          TypeMember.new(name, TypeStrings.type_variable(type, variance, fixed:, lower:, upper:))
        end
      end

      # Does nothing when no `def` can have this name.
      #: (String name, ?parameters: Array[TypedParam], ?return_type: String?, ?class_method: bool,
      #|  ?visibility: Visibility, ?comments: Array[Comment]?) ?{ (Method) -> void } -> Method?
      def create_method(name, parameters: [], return_type: nil, class_method: false, visibility: Public::DEFAULT,
                        comments: nil)
        name = name.to_s
        return unless Syntax.method_name?(name)

        method = Method.new(name, params: parameters.map(&:param), is_singleton: class_method, visibility:, comments:)
        method.sigs << inferred_sig(parameters, return_type) if return_type || !parameters.empty? || !block_given?
        yield method if block_given?
        self << method
        method
      end

      private

      #: [Created] (Symbol kind, String name) { -> Created } -> Created
      def create_once(kind, name)
        created = ((@created_nodes ||= {})[kind] ||= {})
        created[name.to_s] ||= yield.tap { |node| self << node }
      end

      #: (Array[TypedParam] parameters, String? return_type) -> Sig
      def inferred_sig(parameters, return_type)
        return_type ||= TypeStrings::UNTYPED
        type_params = TypeStrings.type_parameters(parameters.map(&:type) << return_type)
        Sig.new(params: parameters.map(&:to_sig_param), return_type:, type_params:)
      end
    end
  end
end

# frozen_string_literal: true

require_relative "../trial_inclusion"

module TapiocaRs
  module GemRbi
    # The facts about one class or module.
    class ScopeReader
      include Reflection

      # The names of the constants that the facts mention.
      #: Array[String]
      attr_reader :references

      #: (String name, Module mod, Ownership ownership, built_in: bool) -> void
      def initialize(name, mod, ownership, built_in:)
        @name = name
        @mod = mod
        @singleton = singleton_class_of(mod)
        @ownership = ownership
        @built_in = built_in
        @references = []
      end

      #: -> Hash[Symbol, untyped]
      def read_ancestry
        {
          name: @name, class: Class === @mod, built_in: @built_in, superclass: superclass_name,
          site: @ownership.module_site(@mod) || Site::NOWHERE, includes: includes, extends: extends
        }
      end

      # The trial comes after the mixins are read and before the methods are, since its hooks may add either.
      #: (MethodReader methods) -> Hash[Symbol, untyped]
      def read(methods)
        facts = read_ancestry.merge(Class === @mod ? {} : effects_on_includers, declarations)
        props = facts[:props].map { |prop| prop[:name].to_s }
        facts[:methods] = methods.read(@name, @mod, built_in: @built_in, props: props)
        @references.concat(facts[:methods].flat_map { |method| constants_in(method[:sig]) })
        facts
      end

      private

      #: -> Hash[Symbol, untyped]
      def declarations
        {
          helpers: Typing.helpers_of(@mod), required_ancestors: Typing.required_ancestors_of(@mod),
          type_variables: Typing.type_variables_of(@mod),
          singleton_type_variables: Typing.type_variables_of(@singleton),
          props: Typing.props_of(@mod), enum_values: Typing.enum_values_of(@mod)
        }
      end

      #: -> String?
      def superclass_name
        parent = superclass_of(@mod) if Class === @mod
        parent = superclass_of(parent) until parent.nil? || (name = name_of(parent))
        return if name.nil? || %w[Object Delegator].include?(name)

        @references << name
        name
      end

      #: -> Array[String]
      def includes
        own = own_ancestors(@mod)
        own.reject! { |ancestor| same?(ancestor, Kernel) } unless Class === @mod
        prepended = own.take_while { |ancestor| !same?(ancestor, @mod) }
        mixin_names(prepended, :prepend) + mixin_names(own.drop(prepended.size + 1), :include)
      end

      #: -> Array[String]
      def extends = mixin_names(own_ancestors(@singleton).select { |mixin| same?(class_of(mixin), Module) }, :extend)

      #: (Module mod) -> Array[Module]
      def own_ancestors(mod)
        parent = superclass_of(mod) if Class === mod
        without(ancestors_of(mod), parent ? ancestors_of(parent) : [])
      end

      #: (Array[Module] mixins, Symbol kind) -> Array[String]
      def mixin_names(mixins, kind)
        names = printable_names(mixins.reverse.select { |mixin| @ownership.mixin?(mixin, kind, @mod) })
        @references.concat(names)
        names
      end

      # Sorbet needs no word of its own runtime's modules, except for those that give `prop` and `const`.
      #: (Array[Module] mixins) -> Array[String]
      def printable_names(mixins)
        mixins.filter_map { |mixin| name_of(mixin) }.grep_v(/\AT::(?!Props)/)
      end

      #: -> Hash[Symbol, untyped]
      def effects_on_includers
        trial = TrialInclusion.new(@mod)
        Observer.ignoring_mixins { trial.run } if hooked?
        includes = printable_names(trial.included_modules)
        class_methods = printable_names(trial.class_method_modules)
        @references.concat(class_methods, includes) unless class_methods.empty?
        { passed_on: includes, class_method_modules: class_methods, class_attributes: trial.attribute_methods }
      end

      #: -> bool
      def hooked? = !(plain?(Object, :include) && plain?(@mod, :append_features) && plain?(@mod, :included))

      # Whether a call would reach Ruby's own method, past nothing but the observer.
      #: (Module receiver, Symbol name) -> bool
      def plain?(receiver, name)
        method = instance_method_of(singleton_class_of(receiver), name)
        method = method.super_method while method && Observer.hook?(method)
        !method.nil? && same?(method.owner, Module) && method.source_location.nil?
      rescue NameError
        false
      end

      #: (Hash[Symbol, untyped]? sig) -> Array[String]
      def constants_in(sig)
        return [] unless sig

        [*sig[:types], sig[:returns]].map { |type| type.delete_prefix("::") }.grep(/\A[[:word:]:]+\z/)
      end
    end
  end
end

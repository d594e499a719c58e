# frozen_string_literal: true

require_relative "method_reader"
require_relative "ownership"
require_relative "scope_reader"

module TapiocaRs
  module GemRbi
    # Finds the constants of one gem: those that its files name, and those that these lead to.
    class Walker
      include Reflection

      # Aliases that Sorbet's own definitions declare as modules.
      BUILT_IN_ALIASES = %w[YAML MiniTest Mutex].freeze

      #: (BundledGem gem, BuiltIns built_ins, enrich: bool) -> void
      def initialize(gem, built_ins, enrich:)
        @built_ins = built_ins
        @ownership = Ownership.new(gem, enrich: enrich)
        @methods = MethodReader.new(@ownership, enrich: enrich)
        @scopes = {}
        @constants = []
        @alias_prefixes = []
        @targets = []
      end

      #: (Array[String] names) -> Hash[Symbol, untyped]
      def walk(names)
        @queue = names.dup
        @seen = {}
        @written = names.to_h { |name| [name, true] }
        visit_next until @queue.empty? && @targets.empty?
        { scopes: @scopes.values, constants: @constants, warnings: @methods.warnings }
      end

      private

      # Whether a class is foreign is known only once no name can lead to it any more.
      #: -> void
      def visit_next = @queue.empty? ? visit_foreign(@targets.shift) : visit(@queue.shift)

      #: (String name) -> void
      def visit(name)
        return if @seen.key?(name) || name.downcase == name || name.start_with?(*@alias_prefixes)

        @seen[name] = true
        value = constantize(name.delete_prefix("::"))
        return if undefined?(value) || Typing.enum_value?(value)
        return visit_value(name, value) unless Module === value

        name_of(value) == name ? visit_scope(name, value) : visit_alias(name, value)
      end

      #: (String name, Module mod) -> void
      def visit_scope(name, mod)
        return unless @ownership.module?(mod, name)

        reader = scope_reader(name, mod)
        @scopes[name] = reader.read(@methods)
        follow(reader.references)
        @queue.concat(nested_names(name, mod))
        @targets.concat(@ownership.targets_of(mod))
      end

      # A class that the gem never opened, but mixed one of its modules into.
      #: (Module mod) -> void
      def visit_foreign(mod)
        name = name_of(mod)
        return if name.nil? || @scopes.key?(name)

        reader = scope_reader(name, mod)
        @scopes[name] = reader.read_ancestry.merge(foreign: true)
        follow(reader.references)
      end

      #: (String name, Module mod) -> void
      def visit_alias(name, mod)
        return if BUILT_IN_ALIASES.include?(name) || !own_constant?(name) || inside_alias?(name)

        @alias_prefixes << "#{name}::"
        emit_constant(name, name_of(mod) || (Class === mod ? "Class.new" : "Module.new"))
      end

      #: (String name, untyped value) -> void
      def visit_value(name, value)
        return unless own_constant?(name)

        aliased = Typing.type_alias_text(value)
        if aliased
          emit_constant(name, "T.type_alias { #{aliased} }")
        elsif !Typing.type_object?(value)
          emit_constant(name, "T.let(T.unsafe(nil), #{type_of(value)})")
        end
      end

      #: (String name, String value) -> void
      def emit_constant(name, value)
        @constants << { name: name, value: value, site: constant_location(name) || Site::NOWHERE }
      end

      #: (untyped value) -> String
      def type_of(value)
        return "T.untyped" if NilClass === value

        Typing.generic_type_of(value) || name_of(class_of(value)) || "T.untyped"
      end

      #: (String name, Module mod) -> ScopeReader
      def scope_reader(name, mod) = ScopeReader.new(name, mod, @ownership, built_in: @built_ins.include?(name))

      #: (Array[String] names) -> void
      def follow(names) = @queue.concat(names.select { |name| @written.key?(name) || !@built_ins.include?(name) })

      #: (String name) -> bool
      def own_constant?(name) = !@built_ins.include?(name) && @ownership.constant?(name)

      #: (String name) -> bool
      def inside_alias?(name)
        namespace = name.rpartition("::").first
        return false if namespace.empty?

        value = constantize(namespace)
        (Module === value && name_of(value) != namespace) || inside_alias?(namespace)
      end

      # Every module is a constant of `Object`, so there only plain values count.
      #: (String name, Module mod) -> Array[String]
      def nested_names(name, mod)
        constants = constants_of(mod).sort
        constants.reject! { |constant| Module === constantize(constant, mod) } if %w[Object BasicObject].include?(name)
        constants.map { |constant| "#{name unless name == "Object"}::#{constant}" }
      end
    end
  end
end

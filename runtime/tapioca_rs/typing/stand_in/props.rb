# frozen_string_literal: true

module T
  # The stand-in's typed fields.
  module Props
    #: (::Module) -> void
    def self.included(base)
      super
      base.extend(ClassMethods)
    end

    # Declares fields.
    module ClassMethods
      # The rules of each field, inherited ones first.
      #: -> ::Hash[Symbol, ::Hash[Symbol, untyped]]
      def props
        builtins = ::TapiocaRs::Typing::Builtins
        builtins.call(self, :ancestors).reverse.filter_map { |mod| builtins.variable(mod, :@own_props) }
                .reduce({}, :merge)
      end

      #: (Symbol, untyped, **untyped) -> void
      def prop(name, type, **rules)
        (@own_props ||= {})[name] = rules.merge(type:, type_object: T::Utils.coerce(type))
        rules[:immutable] ? attr_reader(name) : attr_accessor(name)
      end

      #: (Symbol, untyped, **untyped) -> void
      def const(name, type, **rules) = prop(name, type, **rules, immutable: true)
    end

    # Fills the fields from keywords.
    module Constructor
      #: (?::Hash[Symbol, untyped]) -> void
      def initialize(values = {})
        props = self.class.props
        unknown = values.keys - props.keys
        raise ArgumentError, "#{self.class} has no field #{unknown.join(", ")}" unless unknown.empty?

        props.each do |name, rules|
          instance_variable_set(:"@#{name}", values.fetch(name) { Constructor.default_for(name, rules) })
        end
      end

      #: (Symbol, ::Hash[Symbol, untyped]) -> untyped
      def self.default_for(name, rules)
        return rules[:factory].call if rules.key?(:factory)
        return rules[:default].then { |value| (value in ::Module) ? value : value.clone } if rules.key?(:default)
        return if T::Utils.unwrap_nilable(rules[:type_object])

        raise ArgumentError, "The field #{name} is required"
      end
    end
  end

  # A struct that may be subclassed.
  class InexactStruct
    include Props
    include Props::Constructor

    #: (::Hash[Symbol, untyped]) -> instance
    def with(changes)
      self.class.new(self.class.props.keys.to_h { |name| [name, instance_variable_get(:"@#{name}")] }.merge(changes))
    end
  end

  class Struct < InexactStruct; end

  # A struct whose instances are frozen.
  class ImmutableStruct < InexactStruct
    #: (?::Hash[Symbol, untyped]) -> void
    def initialize(values = {})
      super
      freeze
    end
  end
end

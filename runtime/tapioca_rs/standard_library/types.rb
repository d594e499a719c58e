# frozen_string_literal: true

module TapiocaRs
  module StandardLibrary
    # Turns the RBS types of one module's methods into Sorbet's. What is not certain becomes `T.untyped`.
    class Types
      UNTYPED = "T.untyped"

      # The classes that Sorbet makes generic, and its names for their arguments.
      GENERICS = %w[Array Enumerable Enumerator Enumerator::Chain Enumerator::Lazy Range Set]
                 .to_h { |name| [name, %w[Elem]] }.merge("Hash" => %w[K V]).freeze

      # Any other class with subclasses, such as `Numeric`, usually stands for one of them.
      CONCRETE = %w[Array Date Enumerator File Hash Proc Range Set String Thread Time].freeze

      class << self
        #: (Module mod, String name) -> Array[String]
        def declarations(mod, name)
          own = GENERICS.fetch(name, []).map { |member| "#{member} = type_member(:out)" }
          lacks_element = GENERICS[name] != %w[Elem] && Enumerable >= mod && !mod.const_defined?(:Elem, false)
          own << "Elem = type_member(:out) { { fixed: T.untyped } }" if lacks_element
          own
        end

        #: (String name, ?Array[String] arguments) -> String
        def instance(name, arguments = [])
          members = GENERICS[name] or return "::#{name}"
          "T::#{name}[#{members.each_index.map { |index| arguments[index] || UNTYPED }.join(", ")}]"
        end
      end

      # `variables` gives Sorbet's name for each type variable of the module.
      #: (Inventory inventory, Hash[Symbol, String?] variables, singleton: bool) -> void
      def initialize(inventory, variables, singleton:)
        @inventory = inventory
        @variables = variables
        @singleton = singleton
      end

      #: (untyped type) -> String
      def result(type)
        case type
        when RBS::Types::Bases::Self then @singleton ? UNTYPED : "T.self_type"
        when RBS::Types::Bases::Instance then @singleton ? "T.attached_class" : UNTYPED
        else value(type)
        end
      end

      #: (untyped block) -> String
      def block(block)
        return "T.proc.bind(T.untyped).returns(T.untyped)" if block.respond_to?(:self_type) && block.self_type

        yielded = block.type.respond_to?(:required_positionals) ? block.type.required_positionals : []
        return UNTYPED if yielded.empty?

        entries = yielded.each_with_index.map { |parameter, index| "arg#{index}: #{value(parameter.type)}" }
        "T.proc.params(#{entries.join(", ")}).returns(T.untyped)"
      end

      private

      #: (untyped type) -> String
      def value(type)
        case type
        when RBS::Types::ClassInstance then class_instance(type)
        when RBS::Types::Optional then nilable(value(type.type))
        when RBS::Types::Tuple then type.types.empty? ? UNTYPED : "[#{type.types.map { |it| value(it) }.join(", ")}]"
        when RBS::Types::Variable then @variables[type.name] || UNTYPED
        when RBS::Types::Bases::Bool then "T::Boolean"
        else UNTYPED
        end
      end

      #: (untyped type) -> String
      def class_instance(type)
        name = type.name.to_s.delete_prefix("::")
        klass = @inventory[name]
        return UNTYPED unless Class === klass && (CONCRETE.include?(name) || klass.subclasses.empty?)

        Types.instance(name, type.args.map { |argument| value(argument) })
      end

      #: (String type) -> String
      def nilable(type) = type == UNTYPED ? type : "T.nilable(#{type})"
    end
  end
end

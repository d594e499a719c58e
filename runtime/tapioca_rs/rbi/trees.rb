# frozen_string_literal: true

module TapiocaRs
  module RBI
    class Tree < NodeWithComments
      include Builders

      #: Array[Node]
      attr_reader :nodes

      #: (**untyped) ?{ (instance) -> void } -> void
      def initialize(**options, &block)
        @nodes = []
        super(**options, &block)
      end

      #: (Node node) -> self
      def <<(node)
        unless node.respond_to?(:parent_tree=)
          raise TypeError, "Cannot add #{node.inspect} to an RBI tree. Make a node, or call a `create_…` method."
        end

        node.parent_tree = self
        @nodes << node
        self
      end

      #: -> bool
      def empty? = @nodes.empty?

      # Puts the nodes, at every depth, in the order of a generated file.
      #: -> void
      def sort_nodes! = RbiBridge::Writer.sort(self)

      # The nodes as plain data, in the form that tapioca-rs reads.
      #: -> Array[Hash[Symbol, untyped]]
      def to_facts = RbiBridge::Writer.nodes(@nodes)
    end

    class Scope < Tree
      #: -> String
      def fully_qualified_name = qualify(name.to_s)

      #: -> String
      def to_s = fully_qualified_name
    end

    class Module < Scope
      #: String
      attr_accessor :name

      #: (String name, **untyped) ?{ (instance) -> void } -> void
      def initialize(name, **options, &block)
        @name = name
        super(**options, &block)
      end
    end

    class Class < Scope
      #: String
      attr_accessor :name

      #: String?
      attr_accessor :superclass_name

      #: (String name, ?superclass_name: String?, **untyped) ?{ (instance) -> void } -> void
      def initialize(name, superclass_name: nil, **options, &block)
        @name = name
        @superclass_name = superclass_name
        super(**options, &block)
      end
    end

    class SingletonClass < Scope
      #: -> String
      def fully_qualified_name = qualify("<self>")
    end

    class Struct < Scope
      #: String
      attr_accessor :name

      #: Array[Symbol]
      attr_accessor :members

      #: bool
      attr_accessor :keyword_init

      #: (String name, ?members: Array[Symbol], ?keyword_init: bool, **untyped) ?{ (instance) -> void } -> void
      def initialize(name, members: [], keyword_init: false, **options, &block)
        @name = name
        @members = members
        @keyword_init = keyword_init
        super(**options, &block)
      end
    end

    class TStruct < Class
      #: (String name, **untyped) ?{ (instance) -> void } -> void
      def initialize(name, **options, &block) = super(name, superclass_name: "T::Struct", **options, &block)
    end

    class TEnum < Class
      #: (String name, **untyped) ?{ (instance) -> void } -> void
      def initialize(name, **options, &block) = super(name, superclass_name: "T::Enum", **options, &block)
    end

    # `enums do`
    class TEnumBlock < Scope
      #: -> String
      def fully_qualified_name = "#{parent_scope&.fully_qualified_name}.enums"
    end
  end
end

# frozen_string_literal: true

module TapiocaRs
  module RBI
    class Error < StandardError; end
    class ParseError < Error; end
    class ReplaceNodeError < Error; end

    class Node
      #: Tree?
      attr_accessor :parent_tree

      #: untyped
      attr_accessor :loc

      #: (?loc: untyped) -> void
      def initialize(loc: nil)
        @loc = loc
      end

      #: -> void
      def detach
        parent_tree&.nodes&.delete_if { |node| equal?(node) }
        self.parent_tree = nil
      end

      #: (Node node) -> void
      def replace(node)
        tree = parent_tree
        index = tree&.nodes&.index { |sibling| equal?(sibling) }
        raise ReplaceNodeError, "Cannot replace a node that is in no tree. Add it to one with `<<` first." unless index

        tree.nodes[index] = node
        self.parent_tree = nil
        node.parent_tree = tree
      end

      #: -> Scope?
      def parent_scope
        tree = parent_tree
        tree = tree.parent_tree until tree.nil? || tree.respond_to?(:fully_qualified_name)
        tree
      end

      # The node as it stands, unsorted.
      #: (?indent: Integer, ?max_line_length: Integer?) -> String
      def string(indent: 0, max_line_length: nil)
        text = RbiBridge::Service.print({ body: RbiBridge::Writer.nodes([self]) }, max_line_length:)
        text.gsub(/^(?=.)/, " " * indent)
      end

      private

      #: (String name) -> String
      def qualify(name) = name.start_with?("::") ? name : "#{parent_scope&.fully_qualified_name}::#{name}"
    end

    class Comment < Node
      #: String
      attr_accessor :text

      #: (String text, ?loc: untyped) -> void
      def initialize(text, loc: nil)
        super(loc:)
        @text = text
      end

      #: (untyped other) -> bool
      def ==(other) = other.is_a?(Comment) && text == other.text
    end

    # Prints after `#:`.
    class RBSComment < Comment; end

    class BlankLine < Comment
      #: (?loc: untyped) -> void
      def initialize(loc: nil) = super("", loc:)
    end

    class NodeWithComments < Node
      #: Array[Comment]
      attr_writer :comments

      # Every subclass calls this last, so that the block gets a finished node.
      #: (?loc: untyped, ?comments: Array[Comment]?) ?{ (instance) -> void } -> void
      def initialize(loc: nil, comments: nil)
        super(loc:)
        @comments = comments
        yield self if block_given?
      end

      #: -> Array[Comment]
      def comments = @comments ||= []

      #: -> bool
      def comments? = !(@comments.nil? || @comments.empty?)
    end

    class Visibility < NodeWithComments
      #: Symbol
      attr_reader :visibility

      #: (Symbol visibility, **untyped) ?{ (instance) -> void } -> void
      def initialize(visibility, **options, &block)
        @visibility = visibility
        super(**options, &block)
      end

      #: (untyped other) -> bool
      def ==(other) = other.is_a?(Visibility) && visibility == other.visibility

      #: -> bool
      def public? = visibility == :public

      #: -> bool
      def protected? = visibility == :protected

      #: -> bool
      def private? = visibility == :private
    end

    class Public < Visibility
      #: (**untyped) ?{ (instance) -> void } -> void
      def initialize(**options, &block) = super(:public, **options, &block)

      DEFAULT = new.tap(&:comments).freeze
    end

    class Protected < Visibility
      #: (**untyped) ?{ (instance) -> void } -> void
      def initialize(**options, &block) = super(:protected, **options, &block)
    end

    class Private < Visibility
      #: (**untyped) ?{ (instance) -> void } -> void
      def initialize(**options, &block) = super(:private, **options, &block)
    end
  end
end

# frozen_string_literal: true

module TapiocaRs
  module RBI
    class File
      #: Tree
      attr_accessor :root

      # The level after `# typed:`.
      #: String?
      attr_accessor :strictness

      #: Array[Comment]
      attr_accessor :comments

      #: (?strictness: String?, ?comments: Array[Comment]) ?{ (instance) -> void } -> void
      def initialize(strictness: nil, comments: [])
        @root = Tree.new
        @strictness = strictness
        @comments = comments
        yield self if block_given?
      end

      #: (Node node) -> self
      def <<(node)
        root << node
        self
      end

      #: -> bool
      def empty? = root.empty?

      # The file as it stands, unsorted.
      #: (?max_line_length: Integer?) -> String
      def string(max_line_length: nil) = RbiBridge::Service.print(to_facts, max_line_length:)

      # The file as plain data, in the form that tapioca-rs reads. Its nodes are under `:body`.
      #: -> Hash[Symbol, untyped]
      def to_facts = RbiBridge::Writer.file(self)
    end

    class Parser
      class << self
        #: (String source) -> Tree
        def parse_string(source) = RbiBridge::Reader.tree(RbiBridge::Service.parse(source, "-"))

        #: (String path) -> Tree
        def parse_file(path) = RbiBridge::Reader.tree(RbiBridge::Service.parse(::File.read(path), path.to_s))
      end
    end

    # Prints a file sorted and grouped, as generated files are.
    class Formatter
      #: Integer?
      attr_accessor :max_line_length

      #: (?max_line_length: Integer?) -> void
      def initialize(max_line_length: nil)
        @max_line_length = max_line_length
      end

      #: (File file) -> String
      def print_file(file) = RbiBridge::Service.print(RbiBridge::Writer.file(file), sorted: true, max_line_length:)
    end
  end
end

# typed: true

# DO NOT EDIT MANUALLY in a project: `tapioca-rs api-rbi` writes this file.
# RBI files, their scopes and their comments.

module RBI
  class Error < StandardError; end
  class ParseError < Error; end
  class ReplaceNodeError < Error; end

  class Node
    sig { params(loc: T.untyped).void }
    def initialize(loc: nil); end

    sig { returns(T.nilable(Tree)) }
    attr_accessor :parent_tree

    sig { returns(T.untyped) }
    attr_accessor :loc

    sig { void }
    def detach; end

    sig { params(node: Node).void }
    def replace(node); end

    sig { returns(T.nilable(Scope)) }
    def parent_scope; end

    sig { params(indent: Integer, max_line_length: T.nilable(Integer)).returns(String) }
    def string(indent: 0, max_line_length: nil); end
  end

  class Comment < Node
    sig { params(text: String, loc: T.untyped).void }
    def initialize(text, loc: nil); end

    sig { returns(String) }
    attr_accessor :text
  end

  class RBSComment < Comment; end

  class BlankLine < Comment
    sig { params(loc: T.untyped).void }
    def initialize(loc: nil); end
  end

  class NodeWithComments < Node
    sig { returns(T::Array[Comment]) }
    attr_accessor :comments

    sig { returns(T::Boolean) }
    def comments?; end
  end

  class Tree < NodeWithComments
    sig do
      params(
        loc: T.untyped,
        comments: T.nilable(T::Array[Comment]),
        block: T.nilable(T.proc.params(node: Tree).void)
      ).void
    end
    def initialize(loc: nil, comments: nil, &block); end

    sig { returns(T::Array[Node]) }
    attr_reader :nodes

    sig { params(node: Node).returns(T.self_type) }
    def <<(node); end

    sig { returns(T::Boolean) }
    def empty?; end

    sig { void }
    def sort_nodes!; end
  end

  class Scope < Tree
    sig { returns(String) }
    def fully_qualified_name; end
  end

  class Module < Scope
    sig do
      params(
        name: String,
        loc: T.untyped,
        comments: T.nilable(T::Array[Comment]),
        block: T.nilable(T.proc.params(node: Module).void)
      ).void
    end
    def initialize(name, loc: nil, comments: nil, &block); end

    sig { returns(String) }
    attr_accessor :name
  end

  class Class < Scope
    sig do
      params(
        name: String,
        superclass_name: T.nilable(String),
        loc: T.untyped,
        comments: T.nilable(T::Array[Comment]),
        block: T.nilable(T.proc.params(node: Class).void)
      ).void
    end
    def initialize(name, superclass_name: nil, loc: nil, comments: nil, &block); end

    sig { returns(String) }
    attr_accessor :name

    sig { returns(T.nilable(String)) }
    attr_accessor :superclass_name
  end

  class SingletonClass < Scope
    sig do
      params(
        loc: T.untyped,
        comments: T.nilable(T::Array[Comment]),
        block: T.nilable(T.proc.params(node: SingletonClass).void)
      ).void
    end
    def initialize(loc: nil, comments: nil, &block); end
  end

  class Struct < Scope
    sig do
      params(
        name: String,
        members: T::Array[Symbol],
        keyword_init: T::Boolean,
        loc: T.untyped,
        comments: T.nilable(T::Array[Comment]),
        block: T.nilable(T.proc.params(node: Struct).void)
      ).void
    end
    def initialize(name, members: [], keyword_init: false, loc: nil, comments: nil, &block); end

    sig { returns(String) }
    attr_accessor :name

    sig { returns(T::Array[Symbol]) }
    attr_accessor :members

    sig { returns(T::Boolean) }
    attr_accessor :keyword_init
  end

  class TStruct < Class
    sig do
      params(
        name: String,
        loc: T.untyped,
        comments: T.nilable(T::Array[Comment]),
        block: T.nilable(T.proc.params(node: TStruct).void)
      ).void
    end
    def initialize(name, loc: nil, comments: nil, &block); end
  end

  class TEnum < Class
    sig do
      params(
        name: String,
        loc: T.untyped,
        comments: T.nilable(T::Array[Comment]),
        block: T.nilable(T.proc.params(node: TEnum).void)
      ).void
    end
    def initialize(name, loc: nil, comments: nil, &block); end
  end

  class TEnumBlock < Scope
    sig do
      params(
        loc: T.untyped,
        comments: T.nilable(T::Array[Comment]),
        block: T.nilable(T.proc.params(node: TEnumBlock).void)
      ).void
    end
    def initialize(loc: nil, comments: nil, &block); end
  end

  class File
    sig do
      params(
        strictness: T.nilable(String),
        comments: T::Array[Comment],
        block: T.nilable(T.proc.params(file: File).void)
      ).void
    end
    def initialize(strictness: nil, comments: [], &block); end

    sig { returns(Tree) }
    attr_accessor :root

    sig { returns(T.nilable(String)) }
    attr_accessor :strictness

    sig { returns(T::Array[Comment]) }
    attr_accessor :comments

    sig { params(node: Node).returns(T.self_type) }
    def <<(node); end

    sig { returns(T::Boolean) }
    def empty?; end

    sig { params(max_line_length: T.nilable(Integer)).returns(String) }
    def string(max_line_length: nil); end
  end

  class Parser
    sig { params(source: String).returns(Tree) }
    def self.parse_string(source); end

    sig { params(path: String).returns(Tree) }
    def self.parse_file(path); end
  end

  class Formatter
    sig { params(max_line_length: T.nilable(Integer)).void }
    def initialize(max_line_length: nil); end

    sig { returns(T.nilable(Integer)) }
    attr_accessor :max_line_length

    sig { params(file: File).returns(String) }
    def print_file(file); end
  end
end

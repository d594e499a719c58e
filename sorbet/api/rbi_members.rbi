# typed: true

# DO NOT EDIT MANUALLY in a project: `tapioca-rs api-rbi` writes this file.
# What a scope holds besides methods.

module RBI
  class Const < NodeWithComments
    sig do
      params(
        name: String,
        value: String,
        loc: T.untyped,
        comments: T.nilable(T::Array[Comment]),
        block: T.nilable(T.proc.params(node: Const).void)
      ).void
    end
    def initialize(name, value, loc: nil, comments: nil, &block); end

    sig { returns(String) }
    attr_reader :name

    sig { returns(String) }
    attr_reader :value

    sig { returns(String) }
    def fully_qualified_name; end
  end

  class TypeMember < NodeWithComments
    sig do
      params(
        name: String,
        value: String,
        loc: T.untyped,
        comments: T.nilable(T::Array[Comment]),
        block: T.nilable(T.proc.params(node: TypeMember).void)
      ).void
    end
    def initialize(name, value, loc: nil, comments: nil, &block); end

    sig { returns(String) }
    attr_reader :name

    sig { returns(String) }
    attr_reader :value

    sig { returns(String) }
    def fully_qualified_name; end
  end

  class Mixin < NodeWithComments
    sig do
      params(
        name: String,
        others: String,
        loc: T.untyped,
        comments: T.nilable(T::Array[Comment]),
        block: T.nilable(T.proc.params(node: Mixin).void)
      ).void
    end
    def initialize(name, *others, loc: nil, comments: nil, &block); end

    sig { returns(T::Array[String]) }
    attr_reader :names
  end

  class Include < Mixin; end

  class Extend < Mixin; end

  class MixesInClassMethods < Mixin; end

  class Helper < NodeWithComments
    sig do
      params(
        name: String,
        loc: T.untyped,
        comments: T.nilable(T::Array[Comment]),
        block: T.nilable(T.proc.params(node: Helper).void)
      ).void
    end
    def initialize(name, loc: nil, comments: nil, &block); end

    sig { returns(String) }
    attr_reader :name
  end

  class RequiresAncestor < NodeWithComments
    sig do
      params(
        name: String,
        loc: T.untyped,
        comments: T.nilable(T::Array[Comment]),
        block: T.nilable(T.proc.params(node: RequiresAncestor).void)
      ).void
    end
    def initialize(name, loc: nil, comments: nil, &block); end

    sig { returns(String) }
    attr_reader :name
  end

  class TEnumValue < NodeWithComments
    sig do
      params(
        name: String,
        loc: T.untyped,
        comments: T.nilable(T::Array[Comment]),
        block: T.nilable(T.proc.params(node: TEnumValue).void)
      ).void
    end
    def initialize(name, loc: nil, comments: nil, &block); end

    sig { returns(String) }
    attr_reader :name
  end

  class TStructField < NodeWithComments
    sig do
      params(
        name: String,
        type: String,
        default: T.nilable(String),
        loc: T.untyped,
        comments: T.nilable(T::Array[Comment]),
        block: T.nilable(T.proc.params(node: TStructField).void)
      ).void
    end
    def initialize(name, type, default: nil, loc: nil, comments: nil, &block); end

    sig { returns(String) }
    attr_accessor :name

    sig { returns(String) }
    attr_accessor :type

    sig { returns(T.nilable(String)) }
    attr_accessor :default
  end

  class TStructConst < TStructField; end

  class TStructProp < TStructField; end

  class Send < NodeWithComments
    sig do
      params(
        method: String,
        args: T::Array[Arg],
        block_source: T.nilable(String),
        loc: T.untyped,
        comments: T.nilable(T::Array[Comment]),
        block: T.nilable(T.proc.params(node: Send).void)
      ).void
    end
    def initialize(method, args = [], block_source: nil, loc: nil, comments: nil, &block); end

    sig { returns(String) }
    attr_reader :method

    sig { returns(T::Array[Arg]) }
    attr_reader :args

    sig { returns(T.nilable(String)) }
    attr_reader :block_source

    sig { params(arg: Arg).returns(T.self_type) }
    def <<(arg); end
  end

  class Arg < Node
    sig { params(value: String, loc: T.untyped).void }
    def initialize(value, loc: nil); end

    sig { returns(String) }
    attr_reader :value
  end

  class KwArg < Arg
    sig { params(keyword: String, value: String, loc: T.untyped).void }
    def initialize(keyword, value, loc: nil); end

    sig { returns(String) }
    attr_reader :keyword
  end

  class Visibility < NodeWithComments
    sig { returns(Symbol) }
    attr_reader :visibility

    sig { returns(T::Boolean) }
    def public?; end

    sig { returns(T::Boolean) }
    def protected?; end

    sig { returns(T::Boolean) }
    def private?; end
  end

  class Public < Visibility
    sig do
      params(
        loc: T.untyped,
        comments: T.nilable(T::Array[Comment]),
        block: T.nilable(T.proc.params(node: Public).void)
      ).void
    end
    def initialize(loc: nil, comments: nil, &block); end
  end

  class Protected < Visibility
    sig do
      params(
        loc: T.untyped,
        comments: T.nilable(T::Array[Comment]),
        block: T.nilable(T.proc.params(node: Protected).void)
      ).void
    end
    def initialize(loc: nil, comments: nil, &block); end
  end

  class Private < Visibility
    sig do
      params(
        loc: T.untyped,
        comments: T.nilable(T::Array[Comment]),
        block: T.nilable(T.proc.params(node: Private).void)
      ).void
    end
    def initialize(loc: nil, comments: nil, &block); end
  end
end

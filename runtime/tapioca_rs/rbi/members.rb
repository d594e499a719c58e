# frozen_string_literal: true

module TapiocaRs
  module RBI
    class Const < NodeWithComments
      #: String
      attr_reader :name

      #: String
      attr_reader :value

      #: (String name, String value, **untyped) ?{ (instance) -> void } -> void
      def initialize(name, value, **options, &block)
        @name = name
        @value = value
        super(**options, &block)
      end

      #: -> String
      def fully_qualified_name = qualify(name.to_s)

      #: -> String
      def to_s = fully_qualified_name
    end

    class TypeMember < NodeWithComments
      #: String
      attr_reader :name

      # The whole call, such as `type_member(:out)`.
      #: String
      attr_reader :value

      #: (String name, String value, **untyped) ?{ (instance) -> void } -> void
      def initialize(name, value, **options, &block)
        @name = name
        @value = value
        super(**options, &block)
      end

      #: -> String
      def fully_qualified_name = qualify(name.to_s)
    end

    class Mixin < NodeWithComments
      #: Array[String]
      attr_reader :names

      #: (String name, *String others, **untyped) ?{ (instance) -> void } -> void
      def initialize(name, *others, **options, &block)
        @names = [name, *others]
        super(**options, &block)
      end
    end

    class Include < Mixin; end
    class Extend < Mixin; end
    class MixesInClassMethods < Mixin; end

    # `abstract!` and its like. The name has no `!`.
    class Helper < NodeWithComments
      #: String
      attr_reader :name

      #: (String name, **untyped) ?{ (instance) -> void } -> void
      def initialize(name, **options, &block)
        @name = name
        super(**options, &block)
      end
    end

    class RequiresAncestor < NodeWithComments
      #: String
      attr_reader :name

      #: (String name, **untyped) ?{ (instance) -> void } -> void
      def initialize(name, **options, &block)
        @name = name
        super(**options, &block)
      end
    end

    class TEnumValue < NodeWithComments
      #: String
      attr_reader :name

      #: (String name, **untyped) ?{ (instance) -> void } -> void
      def initialize(name, **options, &block)
        @name = name
        super(**options, &block)
      end
    end

    class TStructField < NodeWithComments
      #: String
      attr_accessor :name

      #: String
      attr_accessor :type

      #: String?
      attr_accessor :default

      #: (String name, String type, ?default: String?, **untyped) ?{ (instance) -> void } -> void
      def initialize(name, type, default: nil, **options, &block)
        @name = name
        @type = type
        @default = default
        super(**options, &block)
      end
    end

    class TStructConst < TStructField; end
    class TStructProp < TStructField; end

    # A call that has no node of its own.
    class Send < NodeWithComments
      #: String
      attr_reader :method

      #: Array[Arg]
      attr_reader :args

      # The text of the call's block, with its delimiters.
      #: String?
      attr_reader :block_source

      #: (String method, ?Array[Arg] args, ?block_source: String?, **untyped) ?{ (instance) -> void } -> void
      def initialize(method, args = [], block_source: nil, **options, &block)
        @method = method
        @args = args
        @block_source = block_source
        super(**options, &block)
      end

      #: (Arg arg) -> self
      def <<(arg)
        @args << arg
        self
      end
    end

    class Arg < Node
      #: String
      attr_reader :value

      #: (String value, ?loc: untyped) -> void
      def initialize(value, loc: nil)
        super(loc:)
        @value = value
      end

      #: -> String
      def to_s = value.to_s
    end

    class KwArg < Arg
      #: String
      attr_reader :keyword

      #: (String keyword, String value, ?loc: untyped) -> void
      def initialize(keyword, value, loc: nil)
        super(value, loc:)
        @keyword = keyword
      end

      #: -> String
      def to_s = "#{keyword}: #{value}"
    end
  end
end

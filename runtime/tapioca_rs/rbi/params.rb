# frozen_string_literal: true

module TapiocaRs
  module RBI
    class Param < NodeWithComments
      # Nil for an anonymous `*`, `**` or `&`.
      #: String?
      attr_reader :name

      #: (String? name, ?loc: untyped, ?comments: Array[Comment]?) ?{ (instance) -> void } -> void
      def initialize(name, loc: nil, comments: nil, &block)
        @name = name
        super(loc:, comments:, &block)
      end

      #: -> bool
      def anonymous? = name.nil?

      #: (untyped other) -> bool
      def ==(other) = other.instance_of?(self.class) && name == other.name

      #: -> String
      def to_s = name.to_s
    end

    class ReqParam < Param; end

    class OptParam < Param
      #: String
      attr_reader :value

      #: (String name, String value, **untyped) ?{ (instance) -> void } -> void
      def initialize(name, value, **options, &block)
        @value = value
        super(name, **options, &block)
      end
    end

    class RestParam < Param
      #: -> String
      def to_s = "*#{name}"
    end

    class KwParam < Param
      #: -> String
      def to_s = "#{name}:"
    end

    class KwOptParam < Param
      #: String
      attr_reader :value

      #: (String name, String value, **untyped) ?{ (instance) -> void } -> void
      def initialize(name, value, **options, &block)
        @value = value
        super(name, **options, &block)
      end

      #: -> String
      def to_s = "#{name}:"
    end

    class KwRestParam < Param
      #: -> String
      def to_s = "**#{name}"
    end

    class BlockParam < Param
      #: -> String
      def to_s = "&#{name}"
    end

    class NoKwParam < Param
      #: (**untyped) ?{ (instance) -> void } -> void
      def initialize(**options, &block) = super(nil, **options, &block)

      #: -> String
      def to_s = "**nil"
    end

    class ForwardingParam < Param
      #: (**untyped) ?{ (instance) -> void } -> void
      def initialize(**options, &block) = super(nil, **options, &block)

      #: -> String
      def to_s = "..."
    end

    # A parameter of a `def` together with its type in the sig.
    class TypedParam
      #: Param
      attr_reader :param

      #: String
      attr_reader :type

      #: (param: Param, type: String) -> void
      def initialize(param:, type:)
        @param = param
        @type = type
      end

      #: -> SigParam
      def to_sig_param = SigParam.new(param.name || param.to_s, type)
    end
  end
end

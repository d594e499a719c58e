# frozen_string_literal: true

module TapiocaRs
  module RBI
    class Method < NodeWithComments
      #: String
      attr_accessor :name

      #: Array[Param]
      attr_reader :params

      #: bool
      attr_accessor :is_singleton

      #: Visibility
      attr_accessor :visibility

      #: Array[Sig]
      attr_accessor :sigs

      #: (String name, ?params: Array[Param], ?is_singleton: bool, ?visibility: Visibility, ?sigs: Array[Sig],
      #|  ?loc: untyped, ?comments: Array[Comment]?) ?{ (instance) -> void } -> void
      def initialize(name, params: [], is_singleton: false, visibility: Public::DEFAULT, sigs: [], loc: nil,
                     comments: nil, &block)
        @name = name
        @params = params
        @is_singleton = is_singleton
        @visibility = visibility
        @sigs = sigs
        super(loc:, comments:, &block)
      end

      #: (Param param) -> self
      def <<(param)
        params << param
        self
      end

      #: (String name) -> void
      def add_param(name) = self << ReqParam.new(name)

      #: (String name, String default) -> void
      def add_opt_param(name, default) = self << OptParam.new(name, default)

      #: (String? name) -> void
      def add_rest_param(name) = self << RestParam.new(name)

      #: (String name) -> void
      def add_kw_param(name) = self << KwParam.new(name)

      #: (String name, String default) -> void
      def add_kw_opt_param(name, default) = self << KwOptParam.new(name, default)

      #: (String? name) -> void
      def add_kw_rest_param(name) = self << KwRestParam.new(name)

      #: -> void
      def add_no_kw_param = self << NoKwParam.new

      #: (String? name) -> void
      def add_block_param(name) = self << BlockParam.new(name)

      #: -> void
      def add_forwarding_param = self << ForwardingParam.new

      # Takes the keywords of `Sig.new`. Each call adds an overload.
      #: (**untyped) ?{ (Sig) -> void } -> void
      def add_sig(**options, &block) = sigs << Sig.new(**options, &block)

      #: -> String
      def fully_qualified_name = "#{parent_scope&.fully_qualified_name}#{is_singleton ? "::" : "#"}#{name}"

      #: -> String
      def to_s = "#{fully_qualified_name}(#{params.join(", ")})"
    end

    class Attr < NodeWithComments
      #: Array[Symbol]
      attr_reader :names

      #: Visibility
      attr_accessor :visibility

      #: Array[Sig]
      attr_reader :sigs

      #: (Symbol name, *Symbol others, ?visibility: Visibility, ?sigs: Array[Sig], **untyped)
      #|  ?{ (instance) -> void } -> void
      def initialize(name, *others, visibility: Public::DEFAULT, sigs: [], **options, &block)
        @names = [name, *others]
        @visibility = visibility
        @sigs = sigs
        super(**options, &block)
      end
    end

    class AttrReader < Attr; end
    class AttrWriter < Attr; end
    class AttrAccessor < Attr; end

    class Sig < NodeWithComments
      #: Array[SigParam]
      attr_reader :params

      #: String
      attr_accessor :return_type

      #: String?
      attr_accessor :bind_type

      #: bool
      attr_accessor :is_abstract

      #: bool
      attr_accessor :is_override

      #: bool
      attr_accessor :is_overridable

      #: bool
      attr_accessor :is_final

      #: bool
      attr_accessor :allow_incompatible_override

      #: bool
      attr_accessor :allow_incompatible_override_visibility

      #: bool
      attr_accessor :without_runtime

      #: Array[String]
      attr_reader :type_params

      #: Symbol?
      attr_accessor :checked

      #: (?params: Array[SigParam], ?return_type: String, ?bind_type: String?, ?is_abstract: bool, ?is_override: bool,
      #|  ?is_overridable: bool, ?is_final: bool, ?allow_incompatible_override: bool,
      #|  ?allow_incompatible_override_visibility: bool, ?without_runtime: bool, ?type_params: Array[String],
      #|  ?checked: Symbol?, ?loc: untyped, ?comments: Array[Comment]?) ?{ (instance) -> void } -> void
      def initialize(params: [], return_type: "void", bind_type: nil, is_abstract: false, is_override: false,
                     is_overridable: false, is_final: false, allow_incompatible_override: false,
                     allow_incompatible_override_visibility: false, without_runtime: false, type_params: [],
                     checked: nil, loc: nil, comments: nil, &block)
        @params = params
        @return_type = return_type
        @bind_type = bind_type
        @is_abstract = is_abstract
        @is_override = is_override
        @is_overridable = is_overridable
        @is_final = is_final
        @allow_incompatible_override = allow_incompatible_override
        @allow_incompatible_override_visibility = allow_incompatible_override_visibility
        @without_runtime = without_runtime
        @type_params = type_params
        @checked = checked
        super(loc:, comments:, &block)
      end

      #: (SigParam param) -> self
      def <<(param)
        @params << param
        self
      end

      #: (String name, String type) -> void
      def add_param(name, type) = self << SigParam.new(name, type)
    end

    class SigParam < NodeWithComments
      #: String
      attr_reader :name

      #: String
      attr_reader :type

      #: (String name, String type, ?loc: untyped, ?comments: Array[Comment]?) ?{ (instance) -> void } -> void
      def initialize(name, type, loc: nil, comments: nil, &block)
        @name = name
        @type = type
        super(loc:, comments:, &block)
      end
    end
  end
end

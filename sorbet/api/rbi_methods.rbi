# typed: true

# DO NOT EDIT MANUALLY in a project: `tapioca-rs api-rbi` writes this file.
# Methods, attributes, parameters and sigs.

module RBI
  class Method < NodeWithComments
    sig do
      params(
        name: String,
        params: T::Array[Param],
        is_singleton: T::Boolean,
        visibility: Visibility,
        sigs: T::Array[Sig],
        loc: T.untyped,
        comments: T.nilable(T::Array[Comment]),
        block: T.nilable(T.proc.params(node: Method).void)
      ).void
    end
    def initialize(
      name,
      params: [],
      is_singleton: false,
      visibility: Public.new,
      sigs: [],
      loc: nil,
      comments: nil,
      &block
    ); end

    sig { returns(String) }
    attr_accessor :name

    sig { returns(T::Array[Param]) }
    attr_reader :params

    sig { returns(T::Boolean) }
    attr_accessor :is_singleton

    sig { returns(Visibility) }
    attr_accessor :visibility

    sig { returns(T::Array[Sig]) }
    attr_accessor :sigs

    sig { params(param: Param).returns(T.self_type) }
    def <<(param); end

    sig { params(name: String).void }
    def add_param(name); end

    sig { params(name: String, default: String).void }
    def add_opt_param(name, default); end

    sig { params(name: T.nilable(String)).void }
    def add_rest_param(name); end

    sig { params(name: String).void }
    def add_kw_param(name); end

    sig { params(name: String, default: String).void }
    def add_kw_opt_param(name, default); end

    sig { params(name: T.nilable(String)).void }
    def add_kw_rest_param(name); end

    sig { void }
    def add_no_kw_param; end

    sig { params(name: T.nilable(String)).void }
    def add_block_param(name); end

    sig { void }
    def add_forwarding_param; end

    sig do
      params(
        params: T::Array[SigParam],
        return_type: String,
        bind_type: T.nilable(String),
        is_abstract: T::Boolean,
        is_override: T::Boolean,
        is_overridable: T::Boolean,
        is_final: T::Boolean,
        allow_incompatible_override: T::Boolean,
        allow_incompatible_override_visibility: T::Boolean,
        without_runtime: T::Boolean,
        type_params: T::Array[String],
        checked: T.nilable(Symbol),
        block: T.nilable(T.proc.params(node: Sig).void)
      ).void
    end
    def add_sig(
      params: [],
      return_type: "void",
      bind_type: nil,
      is_abstract: false,
      is_override: false,
      is_overridable: false,
      is_final: false,
      allow_incompatible_override: false,
      allow_incompatible_override_visibility: false,
      without_runtime: false,
      type_params: [],
      checked: nil,
      &block
    ); end

    sig { returns(String) }
    def fully_qualified_name; end
  end

  class Attr < NodeWithComments
    sig do
      params(
        name: Symbol,
        others: Symbol,
        visibility: Visibility,
        sigs: T::Array[Sig],
        loc: T.untyped,
        comments: T.nilable(T::Array[Comment]),
        block: T.nilable(T.proc.params(node: Attr).void)
      ).void
    end
    def initialize(name, *others, visibility: Public.new, sigs: [], loc: nil, comments: nil, &block); end

    sig { returns(T::Array[Symbol]) }
    attr_reader :names

    sig { returns(Visibility) }
    attr_accessor :visibility

    sig { returns(T::Array[Sig]) }
    attr_reader :sigs
  end

  class AttrReader < Attr; end

  class AttrWriter < Attr; end

  class AttrAccessor < Attr; end

  class Sig < NodeWithComments
    sig do
      params(
        params: T::Array[SigParam],
        return_type: String,
        bind_type: T.nilable(String),
        is_abstract: T::Boolean,
        is_override: T::Boolean,
        is_overridable: T::Boolean,
        is_final: T::Boolean,
        allow_incompatible_override: T::Boolean,
        allow_incompatible_override_visibility: T::Boolean,
        without_runtime: T::Boolean,
        type_params: T::Array[String],
        checked: T.nilable(Symbol),
        loc: T.untyped,
        comments: T.nilable(T::Array[Comment]),
        block: T.nilable(T.proc.params(node: Sig).void)
      ).void
    end
    def initialize(
      params: [],
      return_type: "void",
      bind_type: nil,
      is_abstract: false,
      is_override: false,
      is_overridable: false,
      is_final: false,
      allow_incompatible_override: false,
      allow_incompatible_override_visibility: false,
      without_runtime: false,
      type_params: [],
      checked: nil,
      loc: nil,
      comments: nil,
      &block
    ); end

    sig { returns(T::Array[SigParam]) }
    attr_reader :params

    sig { returns(String) }
    attr_accessor :return_type

    sig { returns(T.nilable(String)) }
    attr_accessor :bind_type

    sig { returns(T::Boolean) }
    attr_accessor :is_abstract

    sig { returns(T::Boolean) }
    attr_accessor :is_override

    sig { returns(T::Boolean) }
    attr_accessor :is_overridable

    sig { returns(T::Boolean) }
    attr_accessor :is_final

    sig { returns(T::Boolean) }
    attr_accessor :allow_incompatible_override

    sig { returns(T::Boolean) }
    attr_accessor :allow_incompatible_override_visibility

    sig { returns(T::Boolean) }
    attr_accessor :without_runtime

    sig { returns(T::Array[String]) }
    attr_reader :type_params

    sig { returns(T.nilable(Symbol)) }
    attr_accessor :checked

    sig { params(param: SigParam).returns(T.self_type) }
    def <<(param); end

    sig { params(name: String, type: String).void }
    def add_param(name, type); end
  end

  class SigParam < NodeWithComments
    sig do
      params(
        name: String,
        type: String,
        loc: T.untyped,
        comments: T.nilable(T::Array[Comment]),
        block: T.nilable(T.proc.params(node: SigParam).void)
      ).void
    end
    def initialize(name, type, loc: nil, comments: nil, &block); end

    sig { returns(String) }
    attr_reader :name

    sig { returns(String) }
    attr_reader :type
  end

  class Param < NodeWithComments
    sig do
      params(
        name: T.nilable(String),
        loc: T.untyped,
        comments: T.nilable(T::Array[Comment]),
        block: T.nilable(T.proc.params(node: Param).void)
      ).void
    end
    def initialize(name, loc: nil, comments: nil, &block); end

    sig { returns(T.nilable(String)) }
    attr_reader :name

    sig { returns(T::Boolean) }
    def anonymous?; end
  end

  class ReqParam < Param; end

  class RestParam < Param; end

  class KwParam < Param; end

  class KwRestParam < Param; end

  class BlockParam < Param; end

  class OptParam < Param
    sig do
      params(
        name: String,
        value: String,
        loc: T.untyped,
        comments: T.nilable(T::Array[Comment]),
        block: T.nilable(T.proc.params(node: OptParam).void)
      ).void
    end
    def initialize(name, value, loc: nil, comments: nil, &block); end

    sig { returns(String) }
    attr_reader :value
  end

  class KwOptParam < Param
    sig do
      params(
        name: String,
        value: String,
        loc: T.untyped,
        comments: T.nilable(T::Array[Comment]),
        block: T.nilable(T.proc.params(node: KwOptParam).void)
      ).void
    end
    def initialize(name, value, loc: nil, comments: nil, &block); end

    sig { returns(String) }
    attr_reader :value
  end

  class NoKwParam < Param
    sig do
      params(
        loc: T.untyped,
        comments: T.nilable(T::Array[Comment]),
        block: T.nilable(T.proc.params(node: NoKwParam).void)
      ).void
    end
    def initialize(loc: nil, comments: nil, &block); end
  end

  class ForwardingParam < Param
    sig do
      params(
        loc: T.untyped,
        comments: T.nilable(T::Array[Comment]),
        block: T.nilable(T.proc.params(node: ForwardingParam).void)
      ).void
    end
    def initialize(loc: nil, comments: nil, &block); end
  end
end

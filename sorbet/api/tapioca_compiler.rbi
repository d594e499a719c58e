# typed: true

# DO NOT EDIT MANUALLY in a project: `tapioca-rs api-rbi` writes this file.
# The base class of DSL compilers, and the builders of their trees.

module Tapioca
  VERSION = T.let(T.unsafe(nil), String)
  DEFAULT_RBI_FORMATTER = T.let(T.unsafe(nil), RBI::Formatter)
end

class Tapioca::Error < StandardError; end

module Tapioca::Dsl::Compilers; end

class Tapioca::Dsl::Compiler
  extend T::Generic
  extend Tapioca::Runtime::Reflection
  include Tapioca::RBIHelper
  include Tapioca::Runtime::Reflection

  abstract!

  ConstantType = type_member { { upper: T::Module[T.anything] } }

  sig { abstract.returns(T::Enumerable[T::Module[T.anything]]) }
  def self.gather_constants; end

  sig { returns(T::Set[T::Module[T.anything]]) }
  def self.processable_constants; end

  sig { params(constant: T::Module[T.anything]).returns(T::Boolean) }
  def self.handles?(constant); end

  sig { params(constants: T::Array[T::Module[T.anything]]).void }
  def self.requested_constants=(constants); end

  sig { void }
  def self.reset_state; end

  sig { returns(T::Boolean) }
  def self.opt_in?; end

  sig { returns(T.nilable(T.class_of(Tapioca::Dsl::Compiler))) }
  def self.replaces; end

  sig { returns(T.nilable(String)) }
  def self.strictness; end

  sig { returns(T::Array[T::Module[T.anything]]) }
  private_class_method def self.all_modules; end

  sig { returns(T::Array[T::Class[T.anything]]) }
  private_class_method def self.all_classes; end

  sig do
    params(
      pipeline: Tapioca::Dsl::Pipeline,
      root: RBI::Tree,
      constant: ConstantType,
      options: T::Hash[String, T.untyped]
    ).void
  end
  def initialize(pipeline, root, constant, options = {}); end

  sig { returns(ConstantType) }
  attr_reader :constant

  sig { returns(RBI::Tree) }
  attr_reader :root

  sig { returns(T::Hash[String, T.untyped]) }
  attr_reader :options

  sig { abstract.void }
  def decorate; end

  sig { params(error: String).void }
  def add_error(error); end

  sig { params(compiler_name: String).returns(T::Boolean) }
  def compiler_enabled?(compiler_name); end

  private

  sig { returns(T::Boolean) }
  def enrich?; end

  sig { params(scope: RBI::Scope, method_def: T.any(Method, UnboundMethod), class_method: T::Boolean).void }
  def create_method_from_def(scope, method_def, class_method: false); end

  sig { params(method_def: T.any(Method, UnboundMethod)).returns(T::Array[RBI::TypedParam]) }
  def compile_method_parameters_to_rbi(method_def); end

  sig { params(method_def: T.any(Method, UnboundMethod)).returns(String) }
  def compile_method_return_type_to_rbi(method_def); end

  sig { params(method_def: T.any(Method, UnboundMethod), signature: T.untyped).returns(T::Array[String]) }
  def parameters_types_from_signature(method_def, signature); end
end

class Tapioca::Dsl::Pipeline
  sig do
    params(
      requested_constants: T::Array[T::Module[T.anything]],
      requested_compilers: T::Array[T.class_of(Tapioca::Dsl::Compiler)],
      excluded_compilers: T::Array[T.class_of(Tapioca::Dsl::Compiler)],
      skipped_constants: T::Array[T::Module[T.anything]],
      compiler_options: T::Hash[String, T.untyped],
      number_of_workers: T.nilable(Integer)
    ).void
  end
  def initialize(
    requested_constants:,
    requested_compilers: [],
    excluded_compilers: [],
    skipped_constants: [],
    compiler_options: {},
    number_of_workers: nil
  ); end

  sig { returns(T::Array[T.class_of(Tapioca::Dsl::Compiler)]) }
  attr_reader :active_compilers

  sig { returns(T::Array[String]) }
  attr_reader :errors

  sig { params(error: String).void }
  def add_error(error); end

  sig { params(compiler_name: String).returns(T::Boolean) }
  def compiler_enabled?(compiler_name); end

  sig do
    type_parameters(:Result)
      .params(block: T.proc.params(constant: T::Module[T.anything], file: RBI::File).returns(T.type_parameter(:Result)))
      .returns(T::Array[T.type_parameter(:Result)])
  end
  def run(&block); end
end

class RBI::Tree
  sig do
    params(
      constant: T::Module[T.anything],
      block: T.nilable(T.proc.params(scope: RBI::Scope).void)
    ).returns(RBI::Scope)
  end
  def create_path(constant, &block); end

  sig { params(name: String, block: T.nilable(T.proc.params(scope: RBI::Scope).void)).returns(RBI::Scope) }
  def create_module(name, &block); end

  sig do
    params(
      name: String,
      superclass_name: T.nilable(String),
      block: T.nilable(T.proc.params(scope: RBI::Scope).void)
    ).returns(RBI::Scope)
  end
  def create_class(name, superclass_name: nil, &block); end

  sig { params(name: String, value: String).void }
  def create_constant(name, value:); end

  sig { params(name: String).void }
  def create_include(name); end

  sig { params(name: String).void }
  def create_extend(name); end

  sig { params(name: String).void }
  def create_mixes_in_class_methods(name); end

  sig do
    params(
      name: String,
      type: String,
      variance: Symbol,
      fixed: T.nilable(String),
      upper: T.nilable(String),
      lower: T.nilable(String)
    ).void
  end
  def create_type_variable(name, type:, variance: :invariant, fixed: nil, upper: nil, lower: nil); end

  sig do
    params(
      name: String,
      parameters: T::Array[RBI::TypedParam],
      return_type: T.nilable(String),
      class_method: T::Boolean,
      visibility: RBI::Visibility,
      comments: T.nilable(T::Array[RBI::Comment]),
      block: T.nilable(T.proc.params(node: RBI::Method).void)
    ).void
  end
  def create_method(
    name,
    parameters: [],
    return_type: nil,
    class_method: false,
    visibility: RBI::Public.new,
    comments: nil,
    &block
  ); end
end

class RBI::TypedParam
  sig { params(param: RBI::Param, type: String).void }
  def initialize(param:, type:); end

  sig { returns(RBI::Param) }
  attr_reader :param

  sig { returns(String) }
  attr_reader :type

  sig { returns(RBI::SigParam) }
  def to_sig_param; end
end

# typed: true

# DO NOT EDIT MANUALLY in a project: `tapioca-rs api-rbi` writes this file.
# The helpers of DSL compilers.

module Tapioca::RBIHelper
  include Tapioca::SorbetHelper
  extend Tapioca::RBIHelper

  sig do
    params(
      type: String,
      variance: Symbol,
      fixed: T.nilable(String),
      upper: T.nilable(String),
      lower: T.nilable(String)
    ).returns(String)
  end
  def self.serialize_type_variable(type, variance, fixed, upper, lower); end

  sig { params(name: String, type: String).returns(RBI::TypedParam) }
  def create_param(name, type:); end

  sig { params(name: String, type: String, default: String).returns(RBI::TypedParam) }
  def create_opt_param(name, type:, default:); end

  sig { params(name: T.nilable(String), type: String).returns(RBI::TypedParam) }
  def create_rest_param(name, type:); end

  sig { params(name: String, type: String).returns(RBI::TypedParam) }
  def create_kw_param(name, type:); end

  sig { params(name: String, type: String, default: String).returns(RBI::TypedParam) }
  def create_kw_opt_param(name, type:, default:); end

  sig { params(name: T.nilable(String), type: String).returns(RBI::TypedParam) }
  def create_kw_rest_param(name, type:); end

  sig { params(name: T.nilable(String), type: String).returns(RBI::TypedParam) }
  def create_block_param(name, type:); end

  sig { params(param: RBI::Param, type: String).returns(RBI::TypedParam) }
  def create_typed_param(param, type); end

  sig { params(sig_string: String).returns(String) }
  def sanitize_signature_types(sig_string); end

  sig { params(type: String).returns(String) }
  def as_nilable_type(type); end

  sig { params(type: String).returns(String) }
  def as_non_nilable_type(type); end

  sig { params(types: T::Array[String]).returns(T::Array[String]) }
  def extract_type_parameters(types); end

  sig { params(name: String).returns(T::Boolean) }
  def valid_method_name?(name); end

  sig { params(name: String).returns(T::Boolean) }
  def valid_parameter_name?(name); end

  sig { params(kind: Symbol, name: String).returns(T::Boolean) }
  def anonymous_parameter_name?(kind, name); end
end

module Tapioca::SorbetHelper
  sig { params(args: String).returns(TapiocaRs::Sorbet::Result) }
  def sorbet(*args); end

  sig { returns(String) }
  def sorbet_path; end

  sig { params(source: String, rbi_mode: T::Boolean, block: T.proc.params(stderr: String).void).void }
  def sorbet_syntax_check!(source, rbi_mode:, &block); end

  sig { params(feature: Symbol, version: T.nilable(Gem::Version)).returns(T::Boolean) }
  def sorbet_supports?(feature, version: nil); end
end

class TapiocaRs::Sorbet::Result
  sig { returns(String) }
  attr_reader :out

  sig { returns(String) }
  attr_reader :err

  sig { returns(T::Boolean) }
  attr_reader :status

  sig { returns(T.nilable(Integer)) }
  attr_reader :exit_code
end

module Tapioca::Runtime::Reflection
  extend Tapioca::Runtime::Reflection

  UNDEFINED_CONSTANT = T.let(T.unsafe(nil), T::Module[T.anything])

  class SignatureBlockError < StandardError; end

  class SourceLocation
    sig { returns(String) }
    attr_reader :file

    sig { returns(Integer) }
    attr_reader :line
  end

  sig { params(constant: T::Module[T.anything]).returns(T.nilable(String)) }
  def name_of(constant); end

  sig { params(constant: T::Module[T.anything]).returns(T.nilable(String)) }
  def qualified_name_of(constant); end

  sig { params(object: BasicObject).returns(T::Class[T.anything]) }
  def class_of(object); end

  sig { params(constant: T::Module[T.anything]).returns(T::Class[T.anything]) }
  def singleton_class_of(constant); end

  sig { params(constant: T::Class[T.anything]).returns(T.nilable(T::Class[T.anything])) }
  def superclass_of(constant); end

  sig { params(constant: T::Module[T.anything]).returns(T::Array[T::Module[T.anything]]) }
  def ancestors_of(constant); end

  sig { params(constant: T::Module[T.anything]).returns(T::Array[T::Module[T.anything]]) }
  def inherited_ancestors_of(constant); end

  sig { type_parameters(:K).params(klass: T.type_parameter(:K)).returns(T::Array[T.type_parameter(:K)]) }
  def descendants_of(klass); end

  sig { params(singleton_class: T::Class[T.anything]).returns(T.nilable(T::Module[T.anything])) }
  def attached_class_of(singleton_class); end

  sig { params(object: BasicObject).returns(Integer) }
  def object_id_of(object); end

  sig { params(object: BasicObject, other: BasicObject).returns(T::Boolean) }
  def are_equal?(object, other); end

  sig { params(constant: T::Module[T.anything], name: Symbol).returns(Method) }
  def method_of(constant, name); end

  sig { params(constant: T::Module[T.anything]).returns(T::Array[Symbol]) }
  def constants_of(constant); end

  sig { params(constant: T::Module[T.anything]).returns(T::Array[Symbol]) }
  def public_instance_methods_of(constant); end

  sig { params(constant: T::Module[T.anything]).returns(T::Array[Symbol]) }
  def protected_instance_methods_of(constant); end

  sig { params(constant: T::Module[T.anything]).returns(T::Array[Symbol]) }
  def private_instance_methods_of(constant); end

  sig { params(name: String, inherit: T::Boolean, namespace: T::Module[T.anything]).returns(T.untyped) }
  def constantize(name, inherit: false, namespace: Object); end

  sig { params(constant: BasicObject).returns(T::Boolean) }
  def constant_defined?(constant); end

  sig { params(method: T.any(Method, UnboundMethod)).returns(T.untyped) }
  def signature_of!(method); end

  sig { params(method: T.any(Method, UnboundMethod)).returns(T.untyped) }
  def signature_of(method); end

  sig { params(type: T.untyped).returns(String) }
  def name_of_type(type); end

  sig { params(constant: T::Module[T.anything]).returns(T.nilable(Symbol)) }
  def abstract_type_of(constant); end

  sig { params(constant: T::Module[T.anything]).returns(T::Boolean) }
  def final_module?(constant); end

  sig { params(constant: T::Module[T.anything]).returns(T::Boolean) }
  def sealed_module?(constant); end

  sig { params(name: String).returns(T.nilable(SourceLocation)) }
  def const_source_location(name); end

  sig { params(locations: T.nilable(T::Array[Thread::Backtrace::Location])).returns(T.nilable(SourceLocation)) }
  def resolve_loc(locations); end

  sig { params(constant: T::Module[T.anything]).returns(T::Set[String]) }
  def file_candidates_for(constant); end
end

module Tapioca::Runtime::GenericTypeRegistry
  sig do
    params(
      constant: T::Module[T.anything]
    ).returns(T.nilable(T::Array[TapiocaRs::Typing::TypeVariables::Variable]))
  end
  def self.lookup_type_variables(constant); end
end

class TapiocaRs::Typing::TypeVariables::Variable
  sig { returns(T.nilable(String)) }
  def name; end

  sig { returns(T::Boolean) }
  def fixed?; end

  sig { returns(String) }
  def serialize; end
end

module Tapioca::Dsl::Helpers::ActiveModelTypeHelper
  sig { params(type_object: T.untyped).returns(String) }
  def self.type_for(type_object); end

  sig { params(type_object: T.untyped).returns(T::Boolean) }
  def self.assume_nilable?(type_object); end
end

class Tapioca::Dsl::Helpers::ActiveRecordColumnTypeHelper
  class ColumnTypeOption < T::Enum
    enums do
      Persisted = new
      Nilable = new
      Untyped = new
    end

    sig do
      params(
        options: T::Hash[String, T.untyped],
        block: T.proc.params(value: String, default: ColumnTypeOption).void
      ).returns(ColumnTypeOption)
    end
    def self.from_options(options, &block); end

    sig { returns(T::Boolean) }
    def persisted?; end

    sig { returns(T::Boolean) }
    def nilable?; end

    sig { returns(T::Boolean) }
    def untyped?; end
  end

  sig { params(model: T.untyped, column_type_option: ColumnTypeOption).void }
  def initialize(model, column_type_option: ColumnTypeOption::Persisted); end

  sig { params(attribute: String, column: String).returns([String, String]) }
  def type_for(attribute, column = attribute); end
end

module Tapioca::Dsl::Helpers::ActiveRecordConstantsHelper
  ReflectionType = T.type_alias { T.untyped }

  AttributeMethodsModuleName = T.let(T.unsafe(nil), String)
  AssociationMethodsModuleName = T.let(T.unsafe(nil), String)
  DelegatedTypesModuleName = T.let(T.unsafe(nil), String)
  SecureTokensModuleName = T.let(T.unsafe(nil), String)
  StoredAttributesModuleName = T.let(T.unsafe(nil), String)
  RelationMethodsModuleName = T.let(T.unsafe(nil), String)
  AssociationRelationMethodsModuleName = T.let(T.unsafe(nil), String)
  CommonRelationMethodsModuleName = T.let(T.unsafe(nil), String)
  RelationClassName = T.let(T.unsafe(nil), String)
  RelationGroupChainClassName = T.let(T.unsafe(nil), String)
  RelationWhereChainClassName = T.let(T.unsafe(nil), String)
  AssociationRelationClassName = T.let(T.unsafe(nil), String)
  AssociationRelationGroupChainClassName = T.let(T.unsafe(nil), String)
  AssociationRelationWhereChainClassName = T.let(T.unsafe(nil), String)
  AssociationsCollectionProxyClassName = T.let(T.unsafe(nil), String)
end

module Tapioca::Dsl::Helpers::GraphqlTypeHelper
  extend Tapioca::Dsl::Helpers::GraphqlTypeHelper

  sig { params(argument: T.untyped, constant: T.untyped).returns(String) }
  def type_for_argument(argument, constant); end

  sig { params(type: T.untyped, ignore_nilable_wrapper: T::Boolean, prepare_method: T.nilable(Method)).returns(String) }
  def type_for(type, ignore_nilable_wrapper: false, prepare_method: nil); end
end

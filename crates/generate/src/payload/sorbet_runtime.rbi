# typed: __STDLIB_INTERNAL

# The names that sorbet-runtime gives a program. Parameters are left open where its versions differ.

module T
  Boolean = T.type_alias { T.any(TrueClass, FalseClass) }

  def self.anything; end
  def self.attached_class; end
  def self.noreturn; end
  def self.proc; end
  def self.self_type; end
  def self.untyped; end
  def self.absurd(value); end
  def self.must(value); end
  def self.reveal_type(value); end
  def self.unsafe(value); end
  def self.must_because(value, &reason); end
  def self.assert_type!(value, type, checked: true); end
  def self.bind(value, type, checked: true); end
  def self.cast(value, type, checked: true); end
  def self.let(value, type, checked: true); end
  def self.class_of(type); end
  def self.nilable(type); end
  def self.all(first, second, *others); end
  def self.any(first, second, *others); end
  def self.deprecated_enum(values); end
  def self.type_alias(type = nil, &block); end
  def self.type_parameter(name); end
end

module T::Sig
  def sig(mode = nil, &block); end
end

module T::Sig::WithoutRuntime
  def self.sig(mode = nil, &block); end
end

module T::Helpers
  def abstract!; end
  def final!; end
  def interface!; end
  def sealed!; end
  def mixes_in_class_methods(first, *others); end
  def requires_ancestor(&block); end
end

module T::Generic
  include T::Helpers

  def [](*types); end
  def has_attached_class!(variance = :invariant, &bounds); end
  def type_member(variance = :invariant, &bounds); end
  def type_template(variance = :invariant, &bounds); end
end

module T::Array; def self.[](type); end; end
module T::Class; def self.[](type); end; end
module T::Enumerable; def self.[](type); end; end
module T::Enumerator; def self.[](type); end; end
module T::Enumerator::Chain; def self.[](type); end; end
module T::Enumerator::Lazy; def self.[](type); end; end
module T::Module; def self.[](type); end; end
module T::Range; def self.[](type); end; end
module T::Set; def self.[](type); end; end
module T::Hash; def self.[](keys, values); end; end

module T::Props
  extend T::Helpers

  module ClassMethods
    def const(name, type, rules = {}); end
    def prop(name, type, rules = {}); end
    def decorator(*args); end
    def decorator_class(*args); end
    def plugin(*args); end
    def plugins(*args); end
    def props(*args); end
    def reload_decorator!(*args); end
    def validate_prop_value(*args); end
  end

  mixes_in_class_methods ClassMethods
end

module T::Props::Plugin; include T::Props; end
module T::Props::Optional; include T::Props::Plugin; end
module T::Props::PrettyPrintable; include T::Props::Plugin; end
module T::Props::TypeValidation; include T::Props::Plugin; end
module T::Props::Constructor; include T::Props::WeakConstructor; end

module T::Props::WeakConstructor
  include T::Props::Optional

  def initialize(values = {}); end
end

module T::Props::Serializable
  extend T::Helpers
  include T::Props::Optional
  include T::Props::PrettyPrintable

  module ClassMethods
    def from_hash(hash, strict = false); end
    def from_hash!(hash); end
    def prop_by_serialized_forms; end
  end

  mixes_in_class_methods ClassMethods

  def deserialize(hash, strict = false); end
  def serialize(strict = true); end

  sig { params(changes: T.untyped).returns(T.self_type) }
  def with(changes); end
end

module T::Props::CustomType
  def deserialize(scalar); end
  def instance?(value); end
  def serialize(instance); end
  def valid?(value); end
end

class T::Props::Decorator; end
class T::Props::Error < StandardError; end
class T::Props::ImmutableProp < T::Props::Error; end
class T::Props::InvalidValueError < T::Props::Error; end

class T::InexactStruct
  include T::Props
  include T::Props::Serializable
  include T::Props::Constructor
  extend T::Props::ClassMethods
  extend T::Props::Serializable::ClassMethods
end

class T::Struct < T::InexactStruct; end
class T::ImmutableStruct < T::InexactStruct; end

class T::Enum
  extend T::Sig
  extend T::Props::CustomType

  def initialize(serialized = nil); end
  def <=>(other); end
  def as_json(*args); end
  def serialize; end
  def to_json(*args); end
  def to_str; end

  def self.each_value(&block); end
  def self.enums(&block); end
  def self.has_serialized?(serialized); end

  sig { params(serialized: T.untyped).returns(T.attached_class) }
  def self.deserialize(serialized); end

  sig { params(serialized: T.untyped).returns(T.attached_class) }
  def self.from_serialized(serialized); end

  sig { params(serialized: T.untyped).returns(T.nilable(T.attached_class)) }
  def self.try_deserialize(serialized); end

  sig { returns(T::Array[T.attached_class]) }
  def self.values; end
end

module T::Configuration
  def self.call_validation_error_handler(*args); end
  def self.enable_checking_for_sigs_marked_checked_tests(*args); end
  def self.enable_final_checks_on_hooks(*args); end
  def self.enable_legacy_t_enum_migration_mode(*args); end
  def self.exclude_value_in_type_errors(*args); end
  def self.include_value_in_type_errors(*args); end
  def self.include_value_in_type_errors?(*args); end
  def self.inline_type_error_handler(*args); end
  def self.reset_final_checks_on_hooks(*args); end
  def self.scalar_types(*args); end
  def self.sig_builder_error_handler(*args); end
  def self.sig_validation_error_handler(*args); end
  def self.soft_assert_handler(*args); end
  def self.call_validation_error_handler=(value); end
  def self.default_checked_level=(value); end
  def self.hard_assert_handler=(value); end
  def self.inline_type_error_handler=(value); end
  def self.log_info_handler=(value); end
  def self.module_name_mangler=(value); end
  def self.normalize_sensitivity_and_pii_handler=(value); end
  def self.redaction_handler=(value); end
  def self.scalar_types=(value); end
  def self.sealed_violation_whitelist=(value); end
  def self.sig_builder_error_handler=(value); end
  def self.sig_validation_error_handler=(value); end
  def self.soft_assert_handler=(value); end
end

module T::Utils
  def self.arity(*args); end
  def self.check_type_recursive!(*args); end
  def self.coerce(*args); end
  def self.methods_excluding_object(*args); end
  def self.resolve_alias(*args); end
  def self.run_all_sig_blocks(*args); end
  def self.signature_for_instance_method(*args); end
  def self.signature_for_method(*args); end
  def self.unwrap_nilable(*args); end
end

module T::AbstractUtils
  def self.abstract_method?(*args); end
  def self.abstract_methods_for(*args); end
  def self.abstract_module?(*args); end
  def self.declared_abstract_methods_for(*args); end
end

module T::Types; end

class T::Types::Base
  def initialize(*args); end
  def describe_obj(*args); end
  def error_message_for_obj(*args); end
  def name(*args); end
  def recursively_valid?(*args); end
  def subtype_of?(*args); end
  def valid?(*args); end
  def validate!(*args); end
end

class T::Types::Anything < T::Types::Base; end
class T::Types::ClassOf < T::Types::Base; attr_reader :type; end
class T::Types::Enum < T::Types::Base; attr_reader :values; end
class T::Types::FixedArray < T::Types::Base; attr_reader :types; end
class T::Types::FixedHash < T::Types::Base; attr_reader :types; end
class T::Types::Intersection < T::Types::Base; attr_reader :types; end
class T::Types::NoReturn < T::Types::Base; end
class T::Types::Proc < T::Types::Base; attr_reader :arg_types, :returns; end
class T::Types::SelfType < T::Types::Base; end
class T::Types::Simple < T::Types::Base; attr_reader :raw_type; end
class T::Types::TEnum < T::Types::Base; attr_reader :val; end
class T::Types::TypeParameter < T::Types::Base; end
class T::Types::TypeVariable < T::Types::Base; attr_reader :variance; end
class T::Types::TypedClass < T::Types::Base; attr_reader :type; end
class T::Types::TypedEnumerable < T::Types::Base; attr_reader :type; end
class T::Types::Union < T::Types::Base; attr_reader :types; end
class T::Types::Untyped < T::Types::Base; end
class T::Types::TypeMember < T::Types::TypeVariable; end
class T::Types::TypeTemplate < T::Types::TypeVariable; end
class T::Types::TypedArray < T::Types::TypedEnumerable; end
class T::Types::TypedEnumerator < T::Types::TypedEnumerable; end
class T::Types::TypedRange < T::Types::TypedEnumerable; end
class T::Types::TypedSet < T::Types::TypedEnumerable; end
class T::Types::TypedHash < T::Types::TypedEnumerable; attr_reader :keys, :values; end

module T::Private; end
module T::Private::Methods; end
module T::Private::Methods::CallValidation; def self.disable_fast_path; end; end
module T::Private::Types; end
class T::Private::Types::Void < T::Types::Base; end
class T::Private::Types::TypeAlias < T::Types::Base; attr_reader :aliased_type; end

class T::Private::Methods::DeclBuilder
  def abstract(*args); end
  def bind(*args); end
  def checked(*args); end
  def final(*args); end
  def on_failure(*args); end
  def overridable(*args); end
  def override(*args); end
  def params(*args); end
  def returns(*args); end
  def type_parameters(*args); end
  def void(*args); end
end

# frozen_string_literal: true

require_relative "../../tapioca"
require_relative "../typing"
require_relative "sorbet_helper"

module Tapioca
  # Makes typed parameters, and works on the text of types.
  module RBIHelper
    include SorbetHelper
    extend self # rubocop:disable Style/ModuleFunction -- its instance methods are public too

    # Whatever includes this gets our nodes even when `::RBI` belongs to the `rbi` gem.
    RBI = TapiocaRs::RBI

    #: (String type, Symbol variance, String? fixed, String? upper, String? lower) -> String
    def self.serialize_type_variable(type, variance, fixed, upper, lower)
      TapiocaRs::TypeStrings.type_variable(type, variance, fixed:, lower:, upper:)
    end

    #: (String name, type: String) -> RBI::TypedParam
    def create_param(name, type:) = create_typed_param(RBI::ReqParam.new(name), type)

    #: (String name, type: String, default: String) -> RBI::TypedParam
    def create_opt_param(name, type:, default:) = create_typed_param(RBI::OptParam.new(name, default), type)

    #: (String? name, type: String) -> RBI::TypedParam
    def create_rest_param(name, type:) = create_typed_param(RBI::RestParam.new(name), type)

    #: (String name, type: String) -> RBI::TypedParam
    def create_kw_param(name, type:) = create_typed_param(RBI::KwParam.new(name), type)

    #: (String name, type: String, default: String) -> RBI::TypedParam
    def create_kw_opt_param(name, type:, default:) = create_typed_param(RBI::KwOptParam.new(name, default), type)

    #: (String? name, type: String) -> RBI::TypedParam
    def create_kw_rest_param(name, type:) = create_typed_param(RBI::KwRestParam.new(name), type)

    #: (String? name, type: String) -> RBI::TypedParam
    def create_block_param(name, type:) = create_typed_param(RBI::BlockParam.new(name), type)

    #: (RBI::Param param, String type) -> RBI::TypedParam
    def create_typed_param(param, type) = RBI::TypedParam.new(param:, type: sanitize_signature_types(type))

    # Rewrites the parts of sorbet-runtime's type names that are not Ruby.
    #: (String sig_string) -> String
    def sanitize_signature_types(sig_string) = TapiocaRs::Typing::TypeText.repair(sig_string)

    #: (String type) -> String
    def as_nilable_type(type)
      admits_nil = type.start_with?("T.nilable(", "::T.nilable(") || type == "T.untyped" || type == "::T.untyped"
      admits_nil ? type : "T.nilable(#{type})"
    end

    #: (String type) -> String
    def as_non_nilable_type(type) = type[/\A(?:::)?T\.nilable\((.+)\)\z/m, 1] || type

    #: (Array[String] types) -> Array[String]
    def extract_type_parameters(types) = TapiocaRs::TypeStrings.type_parameters(types)

    #: (String name) -> bool
    def valid_method_name?(name) = TapiocaRs::Syntax.method_name?(name.to_s)

    #: (String name) -> bool
    def valid_parameter_name?(name) = TapiocaRs::Syntax.parameter_name?(name.to_s)

    #: (Symbol kind, String name) -> bool
    def anonymous_parameter_name?(kind, name) = TapiocaRs::Syntax::ANONYMOUS[kind]&.name == name.to_s
  end
end

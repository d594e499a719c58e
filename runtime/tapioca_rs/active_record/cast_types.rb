# frozen_string_literal: true

require "tapioca/dsl/helpers/active_model_type_helper"

module TapiocaRs
  # What the Active Record compilers share. It is not named `ActiveRecord`, which would hide Rails's in `TapiocaRs`.
  module ActiveRecordSupport
    # The Ruby type behind each of Active Record's type objects, leaving nil aside.
    module CastTypes
      UNTYPED = "T.untyped"
      TIME_WITH_ZONE = "::ActiveSupport::TimeWithZone"
      OID = "ActiveRecord::ConnectionAdapters::PostgreSQL::OID"

      # The first class that the object is an instance of decides; a symbol marks one that needs a closer look.
      # Classes are named, since many exist only in some versions of Rails or with some adapter.
      RULES = {
        "MoneyColumn::ActiveRecordType" => "::Money",
        "ActiveModel::Type::Integer" => "::Integer",
        "ActiveRecord::Encryption::EncryptedAttributeType" => :encrypted,
        "ActiveModel::Type::String" => "::String",
        "ActiveRecord::Type::Date" => "::Date",
        "ActiveModel::Type::Decimal" => "::BigDecimal",
        "ActiveModel::Type::Float" => "::Float",
        "ActiveModel::Type::Boolean" => "T::Boolean",
        "ActiveRecord::Type::DateTime" => "::Time",
        "ActiveRecord::Type::Time" => "::Time",
        "ActiveRecord::AttributeMethods::TimeZoneConversion::TimeZoneConverter" => :zoned,
        "ActiveRecord::Enum::EnumType" => :enum,
        "ActiveModel::Type::Binary" => "::String",
        "ActiveRecord::Type::Serialized" => :serialized,
        "ActiveRecord::Normalization::NormalizedValueType" => :normalized,
        "ActiveModel::Attributes::Normalization::NormalizedValueType" => :normalized,
        "#{OID}::Uuid" => "::String",
        "#{OID}::Bit" => "::String",
        "#{OID}::Enum" => "::String",
        "#{OID}::Cidr" => "::IPAddr",
        "#{OID}::Hstore" => "T::Hash[::String, ::String]",
        "#{OID}::Interval" => "::ActiveSupport::Duration",
        "#{OID}::Array" => :array,
        "#{OID}::Range" => :range,
        "ActiveRecord::Locking::LockingType" => "::Integer"
      }.freeze

      @rules = {}.compare_by_identity

      class << self
        #: (untyped, ?enrich: bool) -> String
        def read_as(type, enrich: false)
          case (rule = rule_for(type))
          when String then rule
          when :enum then "::String"
          when :encrypted then encrypted(type)
          when :zoned then enrich ? zoned(type.__getobj__) : TIME_WITH_ZONE
          when :serialized then serialized(type)
          when :normalized then read_as(type.cast_type, enrich:)
          when :array then "T::Array[#{read_as(type.subtype, enrich:)}]"
          when :range then "T::Range[#{read_as(type.subtype, enrich:)}]"
          else custom(type)
          end
        end

        # Nil where the setter takes just what the getter gives.
        #: (untyped) -> String?
        def written_as(type)
          return unless rule_for(type) == :enum

          numbered = type.__send__(:subtype).is_a?(::ActiveModel::Type::Integer)
          numbered ? "T.any(::String, ::Symbol, ::Integer)" : "T.any(::String, ::Symbol)"
        end

        # Rails reads NULL as an empty collection here.
        #: (untyped) -> bool
        def never_nil?(type) = rule_for(type) == :serialized && [Array, Hash].include?(yaml_class(type))

        private

        #: (untyped) -> (String | Symbol)
        def rule_for(type)
          @rules[type.class] ||= begin
            names = type.class.ancestors.map { |ancestor| Typing::Builtins.name_of(ancestor) }
            RULES.find { |name, _rule| names.include?(name) }&.last || :custom
          end
        end

        #: (untyped) -> String
        def custom(type) = Tapioca::Dsl::Helpers::ActiveModelTypeHelper.type_for(type)

        #: (untyped) -> String
        def encrypted(type)
          text = custom(type)
          text == UNTYPED ? "::String" : text
        end

        # The time zone converter also wraps arrays and ranges of times.
        #: (untyped) -> String
        def zoned(wrapped)
          case rule_for(wrapped)
          when :array then "T::Array[#{zoned(wrapped.subtype)}]"
          when :range then "T::Range[#{TIME_WITH_ZONE}]"
          else TIME_WITH_ZONE
          end
        end

        #: (untyped) -> String
        def serialized(type)
          ancestors = yaml_class(type)&.ancestors || []
          return "T::Array[T.untyped]" if ancestors.include?(Array)

          ancestors.include?(Hash) ? "T::Hash[T.untyped, T.untyped]" : UNTYPED
        end

        #: (untyped) -> Module?
        def yaml_class(type)
          type.coder.object_class if type.coder.is_a?(::ActiveRecord::Coders::YAMLColumn)
        end
      end
    end
  end
end

# frozen_string_literal: true

return unless defined?(Google::Protobuf)

module Tapioca
  module Dsl
    module Compilers
      # Declares the fields of Protocol Buffers messages and the values of enums, and makes `RepeatedField` and `Map`
      # generic.
      #
      # ```ruby
      # # message Parcel { int32 grams = 1; }
      # Parcel = Google::Protobuf::DescriptorPool.generated_pool.lookup("Parcel").msgclass
      # ```
      #
      # ```rbi
      # class Parcel < Google::Protobuf::AbstractMessage
      #   sig { params(grams: T.nilable(Integer)).void }
      #   def initialize(grams: nil); end
      #
      #   sig { void }
      #   def clear_grams; end
      #
      #   sig { returns(Integer) }
      #   def grams; end
      #
      #   sig { params(value: Integer).void }
      #   def grams=(value); end
      # end
      # ```
      class Protobuf < Compiler
        # `type` is the accessors' type; `keyword_type` and `default` are for `initialize`.
        Field = Struct.new(:name, :type, :keyword_type, :default, :presence)

        TYPE_MEMBERS = {
          "Google::Protobuf::RepeatedField" => %w[Elem], "Google::Protobuf::Map" => %w[Key Value]
        }.freeze
        TYPES = {
          enum: "T.any(Symbol, Integer)", bool: "T::Boolean", string: "String", bytes: "String",
          int32: "Integer", int64: "Integer", uint32: "Integer", uint64: "Integer", float: "Float", double: "Float"
        }.freeze

        # A pool cannot list what it holds, but each generated class keeps its descriptor alive.
        #: -> Array[Module]
        def self.gather_constants
          return [] unless defined?(::Google::Protobuf::Descriptor)

          generated = ObjectSpace.each_object(::Google::Protobuf::Descriptor).to_a.map(&:msgclass) +
                      ObjectSpace.each_object(::Google::Protobuf::EnumDescriptor).to_a.map(&:enummodule)
          generated.empty? ? [] : [*generated, ::Google::Protobuf::RepeatedField, ::Google::Protobuf::Map]
        end

        #: -> void
        def decorate
          members = TYPE_MEMBERS[name_of(constant)]
          return declare_container(members) if members

          Class === constant ? declare_message : declare_enum
        end

        private

        #: (Array[String] members) -> void
        def declare_container(members)
          root.create_path(constant) do |container|
            container.create_extend("T::Generic")
            members.each { |name| container.create_type_variable(name, type: "type_member") }
          end
        end

        #: -> void
        def declare_enum
          root.create_path(constant) do |enum|
            number = create_param("number", type: "Integer")
            symbol = create_param("symbol", type: "Symbol")
            enum.create_method("lookup", parameters: [number], return_type: "T.nilable(Symbol)", class_method: true)
            enum.create_method("resolve", parameters: [symbol], return_type: "T.nilable(Integer)", class_method: true)
            enum.create_method("descriptor", return_type: "Google::Protobuf::EnumDescriptor", class_method: true)
          end
          constant.descriptor.each do |name, value|
            root.create_constant("#{name_of(constant)}::#{name}", value: value.to_s)
          end
        end

        #: -> void
        def declare_message
          blank = constant.new
          fields = constant.descriptor.map { |descriptor| field_for(descriptor, blank) }.sort_by(&:name)
          root.create_path(constant) do |message|
            message.superclass_name = "Google::Protobuf::AbstractMessage"
            message.create_method("initialize", parameters: initializer_parameters(fields), return_type: "void")
            fields.each { |field| declare_field(message, field) }
            constant.descriptor.each_oneof do |oneof|
              message.create_method(oneof.name, return_type: "T.nilable(Symbol)")
            end
          end
        end

        #: (RBI::Scope message, Field field) -> void
        def declare_field(message, field)
          message.create_method(field.name, return_type: field.type)
          value = create_param("value", type: field.type)
          message.create_method("#{field.name}=", parameters: [value], return_type: "void")
          message.create_method("clear_#{field.name}", return_type: "void")
          message.create_method("has_#{field.name}?", return_type: "Object") if field.presence
        end

        #: (Array[Field] fields) -> Array[RBI::TypedParam]
        def initializer_parameters(fields)
          keywords = fields.all? { |field| field.name.match?(/\A[a-z_]/) }
          return [create_kw_rest_param("fields", type: "T.untyped")] unless keywords

          fields.map { |field| create_kw_opt_param(field.name, type: field.keyword_type, default: field.default) }
        end

        #: (untyped descriptor, untyped blank) -> Field
        def field_for(descriptor, blank)
          Field.new(descriptor.name, *shape_of(descriptor, descriptor.get(blank)), presence?(descriptor, blank))
        end

        #: (untyped descriptor, untyped blank) -> bool
        def presence?(descriptor, blank)
          return descriptor.has_presence? if descriptor.respond_to?(:has_presence?)

          blank.respond_to?("has_#{descriptor.name}?")
        end

        # Older descriptors cannot tell a map from a list of messages, but the field's empty value can.
        #: (untyped descriptor, untyped empty) -> [String, String, String]
        def shape_of(descriptor, empty)
          case empty
          when ::Google::Protobuf::Map
            pair = %w[key value].map { |part| element_type(descriptor.subtype.lookup(part)) }.join(", ")
            map = "Google::Protobuf::Map[#{pair}]"
            [map, "T.nilable(T.any(#{map}, T::Hash[#{pair}]))", "T.unsafe(nil)"]
          when ::Google::Protobuf::RepeatedField
            element = element_type(descriptor)
            ["Google::Protobuf::RepeatedField[#{element}]", "T.nilable(T::Array[#{element}])", "T.unsafe(nil)"]
          else
            type = element_type(descriptor)
            [optional_message?(descriptor) ? as_nilable_type(type) : type, as_nilable_type(type), "nil"]
          end
        end

        #: (untyped descriptor) -> String
        def element_type(descriptor)
          (descriptor.type == :message ? name_of(descriptor.subtype.msgclass) : TYPES[descriptor.type]) || "T.untyped"
        end

        #: (untyped descriptor) -> bool
        def optional_message?(descriptor)
          required = descriptor.respond_to?(:required?) ? descriptor.required? : descriptor.label == :required
          descriptor.type == :message && !required
        end
      end
    end
  end
end

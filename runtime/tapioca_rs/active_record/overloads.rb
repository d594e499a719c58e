# frozen_string_literal: true

require "tapioca_rs/rbi"

module TapiocaRs
  module ActiveRecordSupport
    # Declares a method from the text of its parameter list, with one sig per overload:
    #
    #   declare(scope, :first, "limit = nil", overload("Post"), overload("T::Array[Post]", limit: "Integer"))
    module Overloads
      UNTYPED = "T.untyped"
      GENERIC = "T.type_parameter(:U)"

      Overload = Struct.new(:return_type, :types)

      # Each entry is a call to make on a method node.
      PARAMETERS = Hash.new do |known, list|
        known[list] = list.split(", ").map do |text|
          case text
          when /\A\*(\w+)\z/ then [:add_rest_param, Regexp.last_match(1)]
          when /\A&(\w+)\z/ then [:add_block_param, Regexp.last_match(1)]
          when /\A(\w+) = (.+)\z/ then [:add_opt_param, *Regexp.last_match.captures]
          when /\A(\w+): (.+)\z/ then [:add_kw_opt_param, *Regexp.last_match.captures]
          else [:add_param, text]
          end
        end
      end

      # The commonest shapes, by their return type.
      READERS = Hash.new { |known, type| known[type] = shape("", overload(type)) }
      VARIADICS = Hash.new do |known, type|
        known[type] = shape("*args, &blk", overload(type, args: UNTYPED, blk: UNTYPED))
      end
      private_constant :Overload, :PARAMETERS, :READERS, :VARIADICS

      module_function

      #: (String, **String) -> Overload
      def overload(return_type, **types) = Overload.new(return_type, types)

      #: (String, *Overload) -> RBI::Shape
      def shape(parameter_list, *overloads)
        RBI::Shape.new do |method|
          PARAMETERS[parameter_list].each { |call| method.public_send(*call) }
          overloads.each do |overload|
            params = overload.types.map { |name, type| RBI::SigParam.new(name.name, type) }
            type_params = overload.return_type == GENERIC ? ["U"] : []
            method.add_sig(params:, return_type: overload.return_type, type_params:)
          end
        end
      end

      #: (String) -> RBI::Shape
      def reader(return_type) = READERS[return_type]

      # Does nothing when no `def` can have this name.
      #: (RBI::Tree, String | Symbol, RBI::Shape) -> void
      def declare_shaped(scope, name, shape)
        name = name.to_s
        scope << RBI::ShapedMethod.new(name, shape) if Syntax.method_name?(name)
      end

      #: (RBI::Tree, String | Symbol, String, *Overload) -> void
      def declare(scope, name, parameter_list, *overloads)
        declare_shaped(scope, name, shape(parameter_list, *overloads))
      end

      #: (RBI::Tree, String | Symbol, String) -> void
      def declare_reader(scope, name, return_type) = declare_shaped(scope, name, READERS[return_type])

      # A method that takes anything, as scopes and most query methods do.
      #: (RBI::Tree, String | Symbol, String) -> void
      def declare_variadic(scope, name, return_type) = declare_shaped(scope, name, VARIADICS[return_type])
    end
  end
end

# frozen_string_literal: true

module T
  module Private
    module Methods
      # An evaluated sig, with the readers of sorbet-runtime's class of this name.
      class Signature
        #: UnboundMethod
        attr_reader :method

        #: Symbol
        attr_reader :method_name

        #: ::Array[::Array[Symbol]]
        attr_reader :parameters

        #: T::Types::Base
        attr_reader :return_type

        #: T::Types::Base?
        attr_reader :bind

        #: String
        attr_reader :mode

        #: Symbol
        attr_reader :check_level

        #: bool | Symbol
        attr_reader :override_allow_incompatible

        # What is left of a sig that does not fit. It raises for a parameter list that no sig can describe.
        #: (method: UnboundMethod) -> Signature
        def self.new_untyped(method:)
          parameters = method.parameters.map.with_index { |(kind, name), index| [kind, name || :"arg#{index}"] }
          types = parameters.to_h { |_, name| [name, Types::NOT_TYPED] }
          new(method:, parameters:, raw_arg_types: types, raw_return_type: Types::NOT_TYPED, mode: "untyped")
        end

        # Raises unless the types name exactly the method's parameters, in order.
        #: (method: UnboundMethod, raw_arg_types: ::Hash[Symbol?, untyped], raw_return_type: untyped, mode: String,
        #|  **untyped) -> void
        def initialize(method:, raw_arg_types:, raw_return_type:, mode:, **options)
          @method = method
          @method_name = method.name
          @mode = mode
          @parameters = options[:parameters] || method.parameters
          @return_type = T::Utils.coerce(raw_return_type)
          @bind = options[:bind] && T::Utils.coerce(options[:bind])
          @check_level = options[:check_level] || :never
          @override_allow_incompatible = options[:override_allow_incompatible] || false
          @slots = pair_with_parameters(raw_arg_types)
        end

        #: -> ::Module
        def owner = method.owner

        #: -> ::Array[[Symbol, T::Types::Base]]
        def arg_types = slots(:req, :opt)

        #: -> Integer
        def arg_count = arg_types.size

        #: -> Integer
        def req_arg_count = slots(:req).size

        #: -> ::Hash[Symbol, T::Types::Base]
        def kwarg_types = slots(:keyreq, :key).to_h

        #: -> ::Array[Symbol]
        def kwarg_names = kwarg_types.keys

        #: -> ::Array[Symbol]
        def req_kwarg_names = slots(:keyreq).map(&:first)

        #: -> Symbol?
        def rest_name = slots(:rest).dig(0, 0)

        #: -> T::Types::Base?
        def rest_type = slots(:rest).dig(0, 1)

        #: -> Symbol?
        def keyrest_name = slots(:keyrest).dig(0, 0)

        #: -> T::Types::Base?
        def keyrest_type = slots(:keyrest).dig(0, 1)

        #: -> Symbol?
        def block_name = slots(:block).dig(0, 0)

        #: -> T::Types::Base?
        def block_type = slots(:block).dig(0, 1)

        #: -> String
        def method_desc = "#{owner}##{method_name} at #{method.source_location&.join(":") || "<unknown location>"}"

        private

        #: (*Symbol) -> ::Array[[Symbol, T::Types::Base]]
        def slots(*kinds) = @slots.filter_map { |kind, name, type| [name, type] if kinds.include?(kind) }

        #: (::Hash[Symbol?, untyped]) -> ::Array[[Symbol, Symbol?, T::Types::Base]]
        def pair_with_parameters(types)
          writer = parameters == [[:req]] && method_name.end_with?("=") && !types.key?(nil)
          expected = writer ? [[:req, method_name.to_s.chop.to_sym]] : parameters
          check_names(expected.map { |_, name| name }, types.keys)
          check_kinds(expected.map(&:first))
          expected.map { |kind, name| [kind, name, T::Utils.coerce(types[name])] }
        end

        # These messages reach the user, so they are worded as sorbet-runtime's.
        #: (::Array[Symbol?], ::Array[Symbol?]) -> void
        def check_names(names, declared)
          raise "The declaration for `#{method_name}` has arguments with duplicate names" if names.uniq != names
          raise "The sig of #{method_desc} names #{declared}, not #{names}" if declared != names
        end

        #: (::Array[Symbol]) -> void
        def check_kinds(kinds)
          if kinds.drop_while { |kind| kind != :opt }.include?(:req)
            raise "Required params after optional params are not supported in method declarations. " \
                  "Method: #{method_desc}"
          end
          raise "Unexpected param_kind: `nokey`. Method: #{method_desc}" if kinds.include?(:nokey)
        end
      end
    end
  end
end

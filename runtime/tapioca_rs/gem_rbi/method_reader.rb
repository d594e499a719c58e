# frozen_string_literal: true

require_relative "../wrappers"

module TapiocaRs
  module GemRbi
    # The facts about the methods that a gem gave to a class or module.
    class MethodReader
      include Reflection

      # One side of a scope: its instance methods or its singleton methods.
      Side = Struct.new(:scope_name, :owner, :singleton, :built_in)

      # They describe the method that the sig was written for, and not a copy of it under another name.
      UNCOPIED_MODIFIERS = { override: false, overridable: false }.freeze

      #: Array[String]
      attr_reader :warnings

      #: (Ownership ownership, enrich: bool) -> void
      def initialize(ownership, enrich:)
        @ownership = ownership
        @enrich = enrich
        @warnings = []
      end

      #: (String name, Module mod, built_in: bool, props: Array[String]) -> Array[Hash[Symbol, untyped]]
      def read(name, mod, built_in:, props:)
        accessors = props.flat_map { |prop| [prop.to_sym, :"#{prop}="] }
        instance = read_side(Side.new(name, mod, false, built_in), except: accessors)
        instance += struct_accessors(name, mod) if @enrich
        singleton = Side.new(name, singleton_class_of(mod), true, built_in)
        instance + read_side(singleton, except: guards(mod))
      end

      private

      # What sorbet-runtime defines only to refuse instances of an abstract class, or subclasses of a struct.
      #: (Module mod) -> Array[Symbol]
      def guards(mod)
        hook_file, = instance_method_of(singleton_class_of(mod), :inherited).source_location if Class === mod
        [(:new if Typing.abstract?(mod)), (:inherited if hook_file&.end_with?("/types/struct.rb"))].compact
      end

      #: (Side side, except: Array[Symbol]) -> Array[Hash[Symbol, untyped]]
      def read_side(side, except:)
        names = [*prepended_to(side.owner), side.owner].flat_map { |mod| own_method_names(mod) }.uniq
        (names - except).filter_map do |name|
          read_method(side, name) if Syntax.method_name?(name.name) && !name.start_with?("__t_props_generated_")
        end
      end

      # `class Point < Struct.new(:x)` keeps its accessors in a class that has no name, and so no RBI.
      #: (String name, Module mod) -> Array[Hash[Symbol, untyped]]
      def struct_accessors(name, mod)
        parent = superclass_of(mod) if Class === mod
        return [] if parent.nil? || [nil, "Struct"].none?(name_of(parent)) || same?(parent, Struct)
        return [] unless %w[Struct Data].include?(raw_name_of(superclass_of(parent) || Object))

        read_side(Side.new(name, parent, false, false), except: own_method_names(mod))
      end

      #: (Side side, Symbol name) -> Hash[Symbol, untyped]?
      def read_method(side, name)
        called, own = definitions(side.owner, name)
        return unless own

        sig, problem = signature(called, own)
        shown = Wrappers.original(@enrich ? own : called)
        site = @ownership.method_site(side.owner, name, sig&.fetch(:method) || shown, built_in: side.built_in)
        return unless site

        warn_of(problem, side, name) if problem
        parameters = sig ? sig[:parameters] : shown.parameters
        {
          name: name.name, singleton: side.singleton, visibility: visibility(side, name), site: site,
          parameters: Syntax.name_parameters(parameters), sig: (sig.except(:method, :parameters) if sig&.key?(:types))
        }
      end

      # What a call would reach first, which may be in a prepended module, and the owner's own definition.
      #: (Module owner, Symbol name) -> [UnboundMethod, UnboundMethod]?
      def definitions(owner, name)
        own = called = skip_hooks(instance_method_of(owner, name))
        return [called, own] if same?(called.owner, owner)

        prepended = prepended_to(owner)
        own = skip_hooks(own.super_method) while own && prepended.any? { |mixin| same?(mixin, own.owner) }
        [called, own] if own && (same?(own.owner, owner) || visibility_of(owner, name, inherit: false))
      rescue NameError
        nil
      end

      #: (Module mod) -> Array[Module]
      def prepended_to(mod) = ancestors_of(mod).take_while { |ancestor| !same?(ancestor, mod) }

      # Our own hooks stand in front of some methods, and must not lend them their parameters.
      #: (UnboundMethod? method) -> UnboundMethod?
      def skip_hooks(method)
        method = method.super_method while method && hook?(method) && method.super_method
        method
      end

      #: (UnboundMethod method) -> bool
      def hook?(method)
        Typing.own_module?(method.owner) ||
          (method.original_name == :new && Host.own_file?(method.source_location&.first)) ||
          (raw_name_of(method.owner).nil? && !singleton?(method.owner) && Host.own_file?(method.source_location&.first))
      end

      #: (UnboundMethod called, UnboundMethod own) -> [Hash[Symbol, untyped]?, Exception?]
      def signature(called, own)
        found = Typing.signature_of(own)
        found ||= Typing.signature_of(called) unless @enrich || called.equal?(own)
        [found ? Typing.describe(found).merge(method: found.method) : (copied_signature(own) if @enrich), nil]
      rescue Typing::SignatureError => e
        [nil, e.cause || e]
      end

      # An alias of an abstract method gets its parameters alone: it is not itself there to be implemented.
      #: (UnboundMethod copy) -> Hash[Symbol, untyped]?
      def copied_signature(copy)
        found = Typing.original_signature_of(copy)
        return Typing.describe(found).merge(UNCOPIED_MODIFIERS, method: found.method) if found

        parameters = Typing.original_parameters_of(copy)
        { method: copy, parameters: parameters } if parameters
      end

      #: (Side side, Symbol name) -> Symbol
      def visibility(side, name)
        return :public if name == :initialize && !side.singleton

        visibility_of(side.owner, name, inherit: !@enrich) || :public
      end

      #: (Exception problem, Side side, Symbol name) -> void
      def warn_of(problem, side, name)
        method = "#{side.scope_name}#{side.singleton ? "." : "#"}#{name}"
        @warnings << "Unable to compile signature for method: #{method}\n  " \
                     "Exception raised when loading signature: #<#{Host.summarize(problem)}>"
      end
    end
  end
end

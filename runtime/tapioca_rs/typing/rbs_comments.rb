# frozen_string_literal: true

require_relative "../opening_line"

module TapiocaRs
  module Typing
    # Gives effect to a file's RBS comments while the file runs, unchanged.
    #
    # Each translated comment is evaluated in the binding of the statement that it describes, just before that
    # statement runs. So constants resolve, and the library behaves, as if the code had been written there.
    module RbsComments
      # A comment's sig, from its declaration until its method is defined.
      #
      # The library gives a sig to whichever method comes next, and raises if that looks wrong. But a conditional `def`
      # may never run, and a `method_added` without `super` hides it, so a sig that missed its method is withdrawn.
      class Pending
        class << self
          #: -> Pending?
          def current = Thread.current[:tapioca_rs_pending_sig]
        end

        #: (untyped, String?) -> void
        def initialize(receiver, method_name)
          @receiver = receiver
          @method_name = method_name&.to_sym
        end

        # Translated code calls this. A sig written in Ruby for the same method wins.
        #: (?Symbol?) { -> untyped } -> void
        def sig(modifier = nil, &block)
          Pending.current&.withdraw
          return if Typing.library.pending_declaration

          ::T::Sig.instance_method(:sig).bind_call(@receiver, modifier, &block)
          @declaration = Typing.library.pending_declaration
          Thread.current[:tapioca_rs_pending_sig] = self
        end

        #: (Module, Symbol, singleton: bool) -> void
        def settle(mod, name, singleton:)
          return if Typing.library.redefining?

          owner = singleton ? Builtins.singleton_class_of(mod) : mod
          expected?(mod, owner, name) ? Thread.current[:tapioca_rs_pending_sig] = nil : withdraw
        end

        #: -> void
        def withdraw
          Thread.current[:tapioca_rs_pending_sig] = nil
          Typing.library.discard_declaration if Builtins.same?(Typing.library.pending_declaration, @declaration)
        end

        private

        # sorbet-runtime refuses to wrap a method that a prepended module already shadows.
        #: (Module, Module, Symbol) -> bool
        def expected?(mod, owner, name)
          return false unless @method_name.nil? || @method_name == name
          return false unless [mod, owner, TOPLEVEL_BINDING.receiver].any? { |scope| Builtins.same?(scope, @receiver) }

          Builtins.same?(Builtins.call(owner, :instance_method, name).owner, owner)
        rescue NameError
          false
        end
      end

      # The comments of one file.
      class Source
        TYPING = "::TapiocaRs::Typing"

        #: (RubyVM::InstructionSequence, String) -> void
        def initialize(iseq, path)
          @iseq = iseq
          @path = path
          @scope_code = {}
          @traces = []
        end

        #: (Hash[Symbol, untyped]) -> void
        def add_sig(sig)
          line = sig.fetch(:line)
          code = "#{TYPING}::RbsComments::Pending.new(self, #{sig[:name].inspect}).#{sig.fetch(:code)}"
          # The body of a one-line method shares the line.
          trace(:line, target_line: line) { |event| evaluate(code, event.binding, line) unless event.method_id }
        end

        #: (Hash[Symbol, untyped]) -> void
        def add_scope(scope)
          line = scope.fetch(:line)
          scope_statements(scope).each { |code| on_opening(line, scope[:depth], code, line) }
        end

        # An alias is lazy, so it can be defined as soon as its scope opens.
        #: (Hash[Symbol, untyped]) -> void
        def add_alias(type_alias)
          line, scope_line = type_alias.values_at(:line, :scope_line)
          code = "#{type_alias.fetch(:name)} = ::T.type_alias { #{type_alias.fetch(:type)} }"
          return evaluate(code, TOPLEVEL_BINDING, line) unless scope_line

          on_opening(scope_line, type_alias[:scope_depth], code, line)
        end

        #: -> void
        def watch_scopes
          trace(:class) { |event| open_scope(event) } unless @scope_code.empty?
        end

        private

        #: (Hash[Symbol, untyped]) -> Array[String]
        def scope_statements(scope)
          members = scope.fetch(:type_members).map { |member| "#{member.fetch(:name)} = #{member.fetch(:code)}" }
          members.unshift("::Kernel.instance_method(:extend).bind_call(self, ::T::Generic)") unless members.empty?
          helpers = scope.fetch(:helpers).map { |helper| "#{TYPING}::ScopeNotes.add_helper(self, #{helper.inspect})" }
          ancestors = scope.fetch(:requires_ancestors).map do |type|
            "#{TYPING}::ScopeNotes.add_required_ancestor(self, -> { #{type} })"
          end
          helpers + ancestors + members
        end

        #: (Integer, Integer?, String, Integer) -> void
        def on_opening(scope_line, depth, code, line)
          (@scope_code[scope_line] ||= []) << [depth, code, line]
        end

        # The depth tells apart scopes that open on one line.
        #: (TracePoint) -> void
        def open_scope(event)
          statements = @scope_code[OpeningLine.of(event)]
          return unless statements

          binding = event.binding
          nesting = evaluate("::Module.nesting.size", binding, event.lineno)
          statements.each { |depth, code, line| evaluate(code, binding, line) if depth.nil? || depth == nesting }
        end

        # Traces stay on: a block such as `included do` can define its methods long after the file has loaded.
        #: (Symbol, **Integer) { (TracePoint) -> void } -> void
        def trace(event, **options, &handler)
          @traces << TracePoint.new(event, &handler).tap { |point| point.enable(target: @iseq, **options) }
        rescue ArgumentError
          nil # Ruby compiled the statement away, as under `if false`.
        end

        #: (String, Binding, Integer) -> untyped
        def evaluate(code, binding, line)
          binding.eval(code, @path, line)
        rescue *BLOCK_ERRORS
          nil
        end
      end

      @sources = []

      class << self
        # Call it once `iseq` is compiled, and before it runs.
        #: (RubyVM::InstructionSequence, String, Hash[Symbol, untyped]) -> void
        def apply(iseq, path, translation)
          source = Source.new(iseq, path)
          @sources << source
          translation.fetch(:scopes).each { |scope| source.add_scope(scope) }
          translation.fetch(:aliases).each { |type_alias| source.add_alias(type_alias) }
          translation.fetch(:sigs).each { |sig| source.add_sig(sig) }
          source.watch_scopes
        end
      end
    end
  end
end

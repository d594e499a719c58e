# frozen_string_literal: true

module TapiocaRs
  module Typing
    module StandIn
      # One call of `sig`.
      #
      # Until its block is evaluated, a wrapper stands in the method's place. We need none, but sorbet-runtime has one,
      # and its parameters show in the RBI of any alias taken meanwhile.
      class Declaration
        #: (untyped, bool, Proc) -> void
        def initialize(receiver, final, block)
          @receiver = receiver
          @final = final
          @block = block
        end

        #: -> bool
        def final? = @final

        #: -> bool
        def evaluated? = !@signature.nil?

        #: (Module, Module) -> bool
        def made_in?(scope, owner)
          [scope, owner, TOPLEVEL_BINDING.receiver].any? { |candidate| Builtins.same?(candidate, @receiver) }
        end

        #: (UnboundMethod) -> void
        def wrap(method)
          @method = method
          declaration = self
          define(method.owner, method.name, proc do |*args, &blk|
            next method.bind_call(self, *args, &blk) unless declaration.called(self, ::Kernel.__callee__) == "abstract"

            defined?(super) ? super(*args, &blk) : declaration.raise_abstract
          end)
        end

        #: -> T::Private::Methods::Signature
        def signature
          @signature ||= evaluate.tap do |signature|
            current = Builtins.same?(StandIn.declaration_for(@method.owner, @method.name), self)
            define(@method.owner, @method.name, @method) if current && signature.mode != "abstract"
          end
        end

        # The wrapper was called, perhaps through an alias. Returns the sig's mode.
        #: (untyped, Symbol) -> String
        def called(receiver, callee)
          mode = signature.mode
          adopt_alias(receiver, callee) unless callee == @method.name || mode == "abstract"
          mode
        end

        #: -> bot
        def raise_abstract
          raise NotImplementedError, "#{@method.owner}##{@method.name} is abstract, and nothing implements it"
        end

        private

        #: -> T::Private::Methods::Signature
        def evaluate
          words = ::T::Private::Methods::DeclBuilder.new.instance_exec(&@block).finished
          signature = build(words)
          return signature if signature && OverrideRules.new(signature).satisfied?

          ::T::Private::Methods::Signature.new_untyped(method: @method)
        end

        #: (T::Private::Methods::DeclBuilder::Words) -> T::Private::Methods::Signature?
        def build(words)
          ::T::Private::Methods::Signature.new(
            method: @method, raw_arg_types: words.parameter_types, raw_return_type: words.return_type,
            mode: ::T::Private::Methods::DeclBuilder::MODES.fetch(words.modifiers), bind: words.bound_to,
            check_level: words.check_level, override_allow_incompatible: words.allow_incompatible
          )
        rescue StandardError
          nil
        end

        # In sorbet-runtime, an alias that has been called gains the sig and loses the wrapper.
        #: (untyped, Symbol) -> void
        def adopt_alias(receiver, name)
          copy = Kernel.instance_method(:method).bind_call(receiver, name)
          return unless copy.original_name == @method.name

          StandIn.register(copy.owner, name, self)
          define(copy.owner, name, @method)
        rescue NameError, TypeError
          nil
        end

        #: (Module, Symbol, Proc | UnboundMethod) -> void
        def define(owner, name, body)
          visibility = Builtins.visibility_of(owner, name)
          StandIn.redefining do
            without_warnings { Builtins.call(owner, :define_method, name, body) }
            Builtins.call(owner, :ruby2_keywords, name) if body.is_a?(Proc)
            Builtins.call(owner, visibility, name)
          end
        rescue FrozenError
          nil # The wrapper of a frozen class stays, and goes on working.
        end

        #: { -> void } -> void
        def without_warnings
          verbose = $VERBOSE
          $VERBOSE = nil
          yield
        ensure
          $VERBOSE = verbose
        end
      end
    end
  end
end

# frozen_string_literal: true

module T
  module Private
    module Methods
      # The receiver of a sig block, and the value of `T.proc`.
      class DeclBuilder
        class BuilderError < StandardError; end

        # What was said, kept apart so that its readers do not become words of the sig language.
        Words = ::Struct.new(:parameter_types, :return_type, :bound_to, :modifiers, :check_level, :allow_incompatible)

        MODES = {
          [] => "standard", %i[abstract] => "abstract", %i[override] => "override", %i[overridable] => "overridable",
          %i[overridable override] => "overridable_override"
        }.freeze

        #: -> void
        def initialize
          @words = Words.new({}, nil, nil, [], nil, false)
          @said = []
        end

        #: (*untyped, **untyped) -> self
        def params(*positionals, **types)
          raise BuilderError, "`params` takes one keyword for each parameter" if types.empty? || !positionals.empty?

          say(:parameter_types, types)
        end

        #: (untyped) -> self
        def returns(type) = say(:return_type, type)

        #: -> self
        def void = returns(Types::VOID)

        #: (untyped) -> self
        def bind(type) = say(:bound_to, type)

        #: (Symbol) -> self
        def checked(level) = say(:check_level, level)

        #: (*untyped) -> self
        def on_failure(*)
          return self if %i[always tests].include?(@words.check_level)

          raise BuilderError, "`on_failure` must follow `checked(:always)` or `checked(:tests)`"
        end

        # An RBI lists the type parameters that the types mention, so the declared ones are not kept.
        #: (*Symbol) -> self
        def type_parameters(*) = self

        #: -> self
        def abstract = modify(:abstract)

        #: -> self
        def overridable = modify(:overridable)

        #: (?allow_incompatible: bool | Symbol) -> self
        def override(allow_incompatible: false) = modify(:override).say(:allow_incompatible, allow_incompatible)

        #: -> Words
        def finished
          raise BuilderError, "A signature must end in `returns` or `void`" unless @said.include?(:return_type)

          @words
        end

        protected

        #: (Symbol, untyped) -> self
        def say(word, value)
          raise BuilderError, "A signature cannot give its #{word.to_s.tr("_", " ")} twice" if @said.include?(word)

          @said << word
          @words[word] = value
          self
        end

        private

        #: (Symbol) -> self
        def modify(modifier)
          modifiers = @words.modifiers.push(modifier).sort!
          raise BuilderError, "A signature cannot be #{modifiers.join(" and ")}" unless MODES.key?(modifiers)

          self
        end
      end
    end
  end
end

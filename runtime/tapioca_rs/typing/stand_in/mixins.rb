# frozen_string_literal: true

module T
  module Private
    module Methods
      # Hands each new method to the sig that was declared before it.
      module MethodHooks
        private

        #: (Symbol) -> void
        def method_added(name)
          ::TapiocaRs::Typing::StandIn.note_method(self, self, name)
          super
        end

        #: (Symbol) -> void
        def singleton_method_added(name)
          ::TapiocaRs::Typing::StandIn.note_method(self, ::TapiocaRs::Typing::Builtins.singleton_class_of(self), name)
          super
        end
      end
    end

    # The hook behind `mixes_in_class_methods`.
    module MixesInClassMethods
      #: (::Module) -> void
      def included(base)
        @mixed_in_class_methods.each { |mod| base.extend(mod) }
        super
      end
    end
  end

  # Provides `sig`.
  module Sig
    # For sigs that only Sorbet reads.
    module WithoutRuntime
      #: (?Symbol?) { -> untyped } -> void
      def self.sig(_modifier = nil); end
    end

    #: (?Symbol?) { -> untyped } -> void
    def sig(modifier = nil, &block)
      ::TapiocaRs::Typing::StandIn.declare(self, modifier == :final, block)
      nil
    end
  end

  # `requires_ancestor` comes with the patches.
  module Helpers
    #: -> void
    def abstract!
      super if defined?(super) # Rails' controllers have a method of this name.
      ::TapiocaRs::Typing::ScopeNotes.add_helper(self, "abstract")
    end

    #: -> void
    def interface! = ::TapiocaRs::Typing::ScopeNotes.add_helper(self, "interface")

    #: -> void
    def final! = ::TapiocaRs::Typing::ScopeNotes.add_helper(self, "final")

    #: -> void
    def sealed! = ::TapiocaRs::Typing::ScopeNotes.add_helper(self, "sealed")

    #: (::Module, *::Module) -> void
    def mixes_in_class_methods(first, *others)
      (@mixed_in_class_methods ||= []).push(first, *others)
      singleton_class.include(Private::MixesInClassMethods)
    end
  end

  # Its own methods come with the patches.
  module Generic
    include Helpers
  end
end

# frozen_string_literal: true

require_relative "../wrappers"
require_relative "site"

module TapiocaRs
  module GemRbi
    # Notes the site of every method definition, mixin and opening of a module. The hooks are anonymous modules,
    # which no RBI mentions.
    module Observer
      NONE = [].freeze

      @methods = {}.compare_by_identity
      @modules = {}.compare_by_identity
      @mixins = {}.compare_by_identity
      @changes = 0
      @mixins_noted = true
      @native_methods_noted = false

      DEFINITION_HOOKS = proc do
        private

        #: (Symbol name) -> void
        def method_added(name)
          Observer.note_method(self, name, Site.current(native: Observer.native_methods_noted))
          super
        end

        #: (Symbol name) -> void
        def singleton_method_added(name)
          Observer.note_method(Reflection.singleton_class_of(self), name, Site.current(native: false))
          super
        end

        # Ruby calls this from 3.2 on.
        #: (Symbol name) -> void
        def const_added(name)
          value = Reflection.loaded_constant(self, name)
          Module === value ? Observer.note_module(value, Site.current(native: false)) : Observer.note_change
          super if defined?(super)
        end
      end

      MIXIN_HOOKS = proc do
        private

        #: (Module target) -> untyped
        def append_features(target)
          Observer.note_mixin(self, :include, target, Site.current(native: false))
          super
        end

        #: (Module target) -> untyped
        def prepend_features(target)
          Observer.note_mixin(self, :prepend, target, Site.current(native: false))
          super
        end

        #: (untyped target) -> untyped
        def extend_object(target)
          Observer.note_mixin(self, :extend, target, Site.current(native: false)) if Module === target
          super
        end
      end

      CREATION_HOOK = proc do
        #: (?) -> untyped
        def new(...)
          created = super
          Observer.note_module(created, Site.current(native: false)) if Module === created
          created
        end
      end

      class << self
        # Tapioca sees the instance methods of native extensions, but only once its own libraries are loaded.
        #: bool
        attr_accessor :native_methods_noted

        #: -> void
        def start
          hooks = [DEFINITION_HOOKS, MIXIN_HOOKS].map { |body| Module.new(&body) }
          creation = Module.new(&CREATION_HOOK)
          Module.prepend(*hooks)
          [Module, Struct].each { |maker| maker.singleton_class.prepend(creation) }
          TracePoint.trace(:class) { |event| note_module(event.self, Site.opening(event)) }
        end

        #: (UnboundMethod method) -> bool
        def hook?(method) = method.source_location&.first == __FILE__

        # Differs once a method, constant, module or mixin was made, or a file loaded. Ruby 3.1 has no hook for
        # constants, but counts them.
        #: -> Array[Integer?]
        def state = [@changes, $LOADED_FEATURES.size, RubyVM.stat[:global_constant_state]]

        #: -> void
        def note_change = @changes += 1

        #: (Module owner, Symbol name, Array[untyped]? site) -> void
        def note_method(owner, name, site)
          note_change
          ((@methods[owner] ||= {})[name] ||= []) << site if site && !Wrappers.defining?
        end

        #: (Module mod, Array[untyped]? site) -> void
        def note_module(mod, site)
          note_change
          (@modules[mod] ||= []) << site if site
        end

        #: (Module mixin, Symbol kind, Module target, Array[untyped]? site) -> void
        def note_mixin(mixin, kind, target, site)
          note_change
          return unless site && @mixins_noted

          (((@mixins[mixin] ||= {})[kind] ||= {}.compare_by_identity)[target] ||= []) << site
        end

        #: [R] { -> R } -> R
        def ignoring_mixins
          noted = @mixins_noted
          @mixins_noted = false
          yield
        ensure
          @mixins_noted = noted
        end

        #: (Module owner, Symbol name) -> Array[Array[untyped]]
        def method_sites(owner, name) = @methods.dig(owner, name) || NONE

        #: (Module mod) -> Array[Array[untyped]]
        def module_sites(mod) = @modules.fetch(mod, NONE)

        #: (Module mixin, Symbol kind, Module target) -> Array[Array[untyped]]
        def mixin_sites(mixin, kind, target) = @mixins.dig(mixin, kind, target) || NONE

        # Each module that this one was mixed into, with the sites at which that happened.
        #: (Module mixin) -> Array[[Module, Array[Array[untyped]]]]
        def uses_of(mixin) = @mixins.fetch(mixin, {}).values.flat_map(&:to_a)
      end
    end
  end
end

# frozen_string_literal: true

module TapiocaRs
  module Typing
    # The value of `Box[Integer]`.
    #
    # sorbet-runtime answers `Box`, which loses the arguments. We answer an anonymous proxy that remembers them, and
    # hands instantiation, inheritance and mixing-in over to `Box`.
    module AppliedGenerics
      @proxies = {}
      @types = {}.compare_by_identity
      @silencers = {}.compare_by_identity
      @own_modules = {}.compare_by_identity
      @instances = ObjectSpace::WeakMap.new

      class << self
        # The key holds identities, since spelling an argument could evaluate an alias too early.
        #: (Module, Array[untyped]) -> Module
        def apply(generic, arguments)
          origin = origin_of(generic) || generic
          @proxies[[origin, *arguments].map { |object| Builtins.id_of(object) }] ||= build_proxy(origin, arguments)
        rescue FrozenError
          origin
        end

        # Nil unless `mod` is a proxy.
        #: (untyped) -> T::Private::Patches::AppliedType?
        def type_for(mod) = @types[mod]

        #: (untyped) -> Module?
        def origin_of(mod) = @types[mod]&.raw_type

        #: [Instance] (Instance, Class) -> Instance
        def note_instance(instance, proxy)
          @instances[instance] = type_for(proxy)
          instance
        end

        #: (untyped) -> T::Private::Patches::AppliedType?
        def type_of_instance(object) = @instances[object]

        #: (Module) -> bool
        def own_module?(mod) = @own_modules.key?(mod)

        private

        #: (Module, Array[untyped]) -> Module
        def build_proxy(origin, arguments)
          patches = ::T::Private::Patches
          proxy = Builtins.instance?(origin, Class) ? silent_subclass(origin) : Module.new
          behaviour = Builtins.instance?(origin, Class) ? patches::ClassProxy : patches::ModuleProxy
          Builtins.call(Builtins.singleton_class_of(proxy), :prepend, behaviour)
          @types[proxy] = patches::AppliedType.new(origin, arguments)
          proxy
        end

        # `inherited` hooks register subclasses or forbid them, so none may hear of this one. It shares the state that
        # they would have set up.
        #: (Class) -> Class
        def silent_subclass(origin)
          silencer = silencer_for(origin)
          silencer.define_method(:inherited) { |_subclass| nil }
          Class.new(origin).tap { |subclass| Builtins.copy_variables(origin, subclass) }
        ensure
          silencer&.remove_method(:inherited)
        end

        #: (Class) -> Module
        def silencer_for(origin)
          @silencers[origin] ||= Module.new.tap do |silencer|
            @own_modules[silencer] = true
            Builtins.call(Builtins.singleton_class_of(origin), :prepend, silencer)
          end
        end
      end
    end
  end
end

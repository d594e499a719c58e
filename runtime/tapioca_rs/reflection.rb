# frozen_string_literal: true

module TapiocaRs
  # Asks Ruby itself about objects. Classes override `name`, `class`, `ancestors`, `hash` and the rest, so nothing
  # here sends a message to the object in question.
  module Reflection
    UNDEFINED = Object.new.freeze

    CLASS = Kernel.instance_method(:class)
    SINGLETON_CLASS = Kernel.instance_method(:singleton_class)
    EQUAL = BasicObject.instance_method(:equal?)
    SEND = BasicObject.instance_method(:__send__)
    SUPERCLASS = Class.instance_method(:superclass)
    NAME = Module.instance_method(:name)
    ANCESTORS = Module.instance_method(:ancestors)
    CONSTANTS = Module.instance_method(:constants)
    CONST_GET = Module.instance_method(:const_get)
    CONST_DEFINED = Module.instance_method(:const_defined?)
    CONST_SOURCE_LOCATION = Module.instance_method(:const_source_location)
    AUTOLOAD = Module.instance_method(:autoload?)
    IS_SINGLETON = Module.instance_method(:singleton_class?)
    INSTANCE_METHOD = Module.instance_method(:instance_method)
    INSTANCE_METHODS = Module.instance_method(:instance_methods)
    PRIVATE_INSTANCE_METHODS = Module.instance_method(:private_instance_methods)
    PUBLIC_DEFINED = Module.instance_method(:public_method_defined?)
    PROTECTED_DEFINED = Module.instance_method(:protected_method_defined?)
    PRIVATE_DEFINED = Module.instance_method(:private_method_defined?)

    DEPRECATION_PROXY = "ActiveSupport::Deprecation::DeprecatedConstantProxy"
    EVAL_FILE = /\A\(eval at (.+):(\d+)\)\z/

    module_function

    #: (untyped object) -> Class
    def class_of(object) = CLASS.bind_call(object)

    #: (untyped object) -> Class
    def singleton_class_of(object) = SINGLETON_CLASS.bind_call(object)

    #: (untyped one, untyped other) -> bool
    def same?(one, other) = EQUAL.bind_call(one, other)

    #: (Class klass) -> Class?
    def superclass_of(klass) = SUPERCLASS.bind_call(klass)

    #: (Module mod) -> Array[Module]
    def ancestors_of(mod) = ANCESTORS.bind_call(mod)

    #: (Module mod) -> Array[Symbol]
    def constants_of(mod) = CONSTANTS.bind_call(mod, false)

    #: (Module mod) -> bool
    def singleton?(mod) = IS_SINGLETON.bind_call(mod)

    #: (Module mod, Symbol name) -> UnboundMethod
    def instance_method_of(mod, name) = INSTANCE_METHOD.bind_call(mod, name)

    #: (Module mod) -> Array[Symbol]
    def own_method_names(mod) = INSTANCE_METHODS.bind_call(mod, false) + PRIVATE_INSTANCE_METHODS.bind_call(mod, false)

    # With `inherit`, the visibility that callers meet, which a prepended module may have changed.
    #: (Module mod, Symbol name, ?inherit: bool) -> Symbol?
    def visibility_of(mod, name, inherit: true)
      if PUBLIC_DEFINED.bind_call(mod, name, inherit) then :public
      elsif PRIVATE_DEFINED.bind_call(mod, name, inherit) then :private
      elsif PROTECTED_DEFINED.bind_call(mod, name, inherit) then :protected
      end
    end

    # Each of the modules once, unless it is among the others.
    #: (Array[Module] modules, Array[Module] others) -> Array[Module]
    def without(modules, others)
      excluded = {}.compare_by_identity
      others.each { |mod| excluded[mod] = true }
      modules.select { |mod| !excluded.key?(mod) && (excluded[mod] = true) }
    end

    # The module that a singleton class belongs to, if it belongs to one.
    #: (Class singleton) -> Module?
    def attached_module_of(singleton)
      return unless ancestors_of(singleton).any? { |ancestor| same?(ancestor, Module) }
      return Class.instance_method(:attached_object).bind_call(singleton) if Class.method_defined?(:attached_object)

      ObjectSpace.each_object(singleton).find { |mod| same?(singleton_class_of(mod), singleton) }
    end

    # The constant's value, or UNDEFINED. Looking may run an autoload, which may raise anything.
    #: (String | Symbol name, ?Module namespace) -> untyped
    def constantize(name, namespace = Object)
      CONST_GET.bind_call(namespace, name, false)
    rescue Exception # rubocop:disable Lint/RescueException
      UNDEFINED
    end

    # Like `constantize`, but it runs neither an autoload nor `const_missing`.
    #: (Module namespace, Symbol name) -> untyped
    def loaded_constant(namespace, name)
      return UNDEFINED if AUTOLOAD.bind_call(namespace, name, false) || !CONST_DEFINED.bind_call(namespace, name, false)

      constantize(name, namespace)
    rescue NameError
      # C code can define a constant under a name that Ruby code cannot even ask for.
      UNDEFINED
    end

    #: (untyped value) -> bool
    def undefined?(value) = UNDEFINED.equal?(value)

    #: (Module mod) -> String?
    def raw_name_of(mod) = NAME.bind_call(mod)

    # The name under which other code can reach this module, if there is one.
    #: (Module mod) -> String?
    def name_of(mod)
      mod = proxy_target(mod) if raw_name_of(class_of(mod)) == DEPRECATION_PROXY
      name = raw_name_of(mod) if Module === mod
      return if name.nil? || name.start_with?("#<") || !same?(constantize(name), mod)

      name.match?(/\AStruct::[^:]+\z/) ? "Struct" : name
    end

    #: (String name) -> [String, Integer]?
    def constant_location(name)
      normalize_location(CONST_SOURCE_LOCATION.bind_call(Object, name))
    rescue NameError, TypeError
      nil
    end

    #: (UnboundMethod method) -> [String, Integer]?
    def method_location(method) = normalize_location(method.source_location)

    #: (Array[untyped]? location) -> [String, Integer]?
    def normalize_location(location)
      file, line = location
      return unless file
      return [file, line] unless file.start_with?("(eval at ")

      match = EVAL_FILE.match(file)
      match ? normalize_location([match[1], match[2].to_i]) : [file, line]
    end

    #: (Module proxy) -> untyped
    def proxy_target(proxy)
      SEND.bind_call(proxy, :target)
    rescue StandardError, ScriptError
      nil
    end
  end
end

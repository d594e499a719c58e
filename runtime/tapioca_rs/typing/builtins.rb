# frozen_string_literal: true

module TapiocaRs
  module Typing
    # Ruby's own reflection, called so that an object's overrides have no say.
    module Builtins
      KERNEL = %i[class singleton_class instance_variable_get instance_variable_set instance_variables]
               .to_h { |name| [name, Kernel.instance_method(name)] }.freeze
      MODULE = %i[
        === ancestors autoload? const_get constants define_method instance_method name prepend private
        private_method_defined? protected protected_method_defined? public ruby2_keywords singleton_class?
      ].to_h { |name| [name, Module.instance_method(name)] }.freeze
      EQUAL = BasicObject.instance_method(:equal?)
      ID = BasicObject.instance_method(:__id__)

      class << self
        # Calls one of `Module`'s own methods on `mod`.
        #: (Module, Symbol, *untyped) -> untyped
        def call(mod, name, *arguments) = MODULE.fetch(name).bind_call(mod, *arguments)

        #: (untyped, untyped) -> bool
        def same?(one, other) = EQUAL.bind_call(one, other)

        #: (untyped) -> Integer
        def id_of(object) = ID.bind_call(object)

        #: (untyped, Module) -> bool
        def instance?(object, mod) = MODULE[:===].bind_call(mod, object)

        #: (untyped) -> Class
        def class_of(object) = KERNEL[:class].bind_call(object)

        #: (untyped) -> Class
        def singleton_class_of(object) = KERNEL[:singleton_class].bind_call(object)

        #: (untyped, Symbol) -> untyped
        def variable(object, name) = KERNEL[:instance_variable_get].bind_call(object, name)

        #: (untyped, untyped) -> void
        def copy_variables(source, target)
          KERNEL[:instance_variables].bind_call(source).each do |name|
            KERNEL[:instance_variable_set].bind_call(target, name, variable(source, name))
          end
        end

        # Nil for an anonymous module, and for one nested in an anonymous module.
        #: (Module) -> String?
        def name_of(mod)
          name = call(mod, :name)
          name unless name&.start_with?("#<")
        end

        # The method that `mod` itself defines, even behind prepended modules.
        #: (Module, Symbol) -> UnboundMethod?
        def own_method(mod, name)
          method = call(mod, :instance_method, name)
          method = method.super_method until method.nil? || same?(method.owner, mod)
          method
        rescue NameError
          nil
        end

        #: (Module, Symbol) -> Symbol
        def visibility_of(mod, name)
          return :private if call(mod, :private_method_defined?, name)

          call(mod, :protected_method_defined?, name) ? :protected : :public
        end

        #: (Module, Module) -> bool
        def prepended_to?(mixin, mod)
          call(mod, :ancestors).take_while { |ancestor| !same?(ancestor, mod) }.any? { |front| same?(front, mixin) }
        end
      end
    end
  end
end

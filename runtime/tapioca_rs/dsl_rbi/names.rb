# frozen_string_literal: true

module TapiocaRs
  module DslRbi
    # Finds constants by the names that a user gives.
    module Names
      class << self
        # The constant's value, or `Reflection::UNDEFINED`. It raises if the constant's file cannot be loaded.
        #: (String name) -> untyped
        def resolve(name)
          name.delete_prefix("::").split("::", -1).reduce(Object) do |namespace, part|
            return Reflection::UNDEFINED unless Module === namespace

            member(namespace, part)
          end
        end

        # The modules among the names that resolve.
        #: (Array[String] names) -> Array[Module]
        def modules(names) = names.map { |name| Reflection.constantize(name) }.grep(Module)

        #: (String name) -> singleton(Tapioca::Dsl::Compiler)?
        def compiler(name)
          modules(["Tapioca::Dsl::Compilers::#{name}", name]).find { |mod| ::Tapioca::Dsl::Compiler > mod }
        end

        # Every module that is loaded, and every constant that one of them would autoload.
        #: -> Array[String]
        def known
          names = Survey.modules.flat_map do |mod|
            name = Reflection.raw_name_of(mod)
            next [] if name.nil? || name.start_with?("#<")

            pending = Reflection.constants_of(mod).select { |part| Reflection::AUTOLOAD.bind_call(mod, part, false) }
            [name, *pending.map { |part| "#{name}::#{part}".delete_prefix("Object::") }]
          end
          names.uniq.sort
        end

        private

        #: (Module namespace, String part) -> untyped
        def member(namespace, part)
          Reflection::CONST_GET.bind_call(namespace, part, false)
        rescue NameError => e
          # Zeitwerk's own kind says which file failed to define the constant.
          raise unless e.instance_of?(NameError) && e.name.to_s == part

          Reflection::UNDEFINED
        end
      end
    end
  end
end

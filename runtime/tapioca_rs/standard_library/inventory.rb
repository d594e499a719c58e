# frozen_string_literal: true

module TapiocaRs
  module StandardLibrary
    # The modules that public constants lead to.
    class Inventory
      NAME = Module.instance_method(:name)
      CONSTANTS = Module.instance_method(:constants)
      CONST_GET = Module.instance_method(:const_get)

      #: Hash[Module, String]
      attr_reader :names

      #: -> void
      def initialize
        # The first walk triggers autoloads, which add constants to modules that it has passed.
        2.times do
          @names = { Object => "Object" }.compare_by_identity
          walk(Object)
        end
        @modules = @names.invert
      end

      #: (String name) -> Module?
      def [](name) = @modules[name]

      #: (Module mod) -> Array[[Symbol, untyped]]
      def constants(mod)
        # Sorbet does not look for `File::NULL` among the ancestors, so its own definitions repeat these too.
        holders = [mod, *(File::Constants if File.equal?(mod) || IO.equal?(mod))]
        holders.flat_map do |holder|
          names = CONSTANTS.bind_call(holder, false).grep(/\A[A-Z]\w*\z/).sort - [:TapiocaRs]
          names.filter_map { |name| Libraries.attempt { [name, CONST_GET.bind_call(holder, name, false)] } }
        end
      end

      #: (Module owner, Symbol name) -> String
      def path(owner, name) = Object.equal?(owner) ? name.to_s : "#{@names[owner]}::#{name}"

      private

      #: (Module mod) -> void
      def walk(mod)
        constants(mod).each do |name, value|
          next unless Module === value && !@names.key?(value) && NAME.bind_call(value) == path(mod, name)

          @names[value] = path(mod, name)
          walk(value)
        end
      end
    end
  end
end

# frozen_string_literal: true

module TapiocaRs
  module GemRbi
    # The constants that Sorbet knows without any RBI.
    class BuiltIns
      # Without Sorbet's own list, Ruby's core and standard library stand in for it.
      #: (Array[String]? names) -> void
      def initialize(names)
        @names = names&.to_h { |name| [name, true] }
        @library = RbConfig::CONFIG.values_at("rubylibdir", "archdir").map { |folder| "#{folder}/".b }
      end

      #: (String name) -> bool
      def include?(name)
        name = name.delete_prefix("::")
        @names ? @names.key?(name) : of_ruby?(name)
      end

      private

      #: (String name) -> bool
      def of_ruby?(name)
        return true if name == "T" || name.start_with?("T::")

        file, = Reflection.constant_location(name)
        file.nil? || !file.start_with?("/") || file.b.start_with?(*@library)
      end
    end
  end
end

# frozen_string_literal: true

module TapiocaRs
  # Leaves the first declaration of each method in a scope, however many times the scope is opened.
  module RepeatedMethods
    class << self
      #: (RBI::Tree tree, ?String scope, ?Hash[String, Hash[String, bool]] seen) -> void
      def drop(tree, scope = "", seen = Hash.new { |all, name| all[name] = {} })
        tree.nodes.select! do |node|
          kind = RbiBridge::Writer.kind_of(node)
          next first?(node, seen[node.is_singleton ? "#{scope}::<self>" : scope]) if kind == :method

          drop(node, inner_scope(scope, node, kind), seen) if node.respond_to?(:nodes)
          true
        end
      end

      private

      #: (RBI::Method method, Hash[String, bool] names) -> bool
      def first?(method, names) = !names.key?(method.name.to_s) && (names[method.name.to_s] = true)

      #: (String outer, RBI::Tree node, Symbol? kind) -> String
      def inner_scope(outer, node, kind)
        return "#{outer}::<self>" if kind == :singleton_class
        return outer unless node.respond_to?(:name)

        node.name.start_with?("::") ? node.name.to_s : "#{outer}::#{node.name}"
      end
    end
  end
end

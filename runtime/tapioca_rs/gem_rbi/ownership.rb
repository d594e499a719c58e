# frozen_string_literal: true

require_relative "../wrappers"

module TapiocaRs
  module GemRbi
    # Which modules, constants, methods and mixins belong in the RBI of one gem.
    class Ownership
      include Reflection

      #: (BundledGem gem, enrich: bool) -> void
      def initialize(gem, enrich:)
        @gem = gem
        @enrich = enrich
      end

      # A module is the gem's if one of the files that it is known from is, or if it is known from none.
      #: (Module mod, String name) -> bool
      def module?(mod, name)
        files = Observer.module_sites(mod).map(&:first) << constant_location(name)&.first
        return true if files.any? { |file| @gem.contains?(file) }

        files = files.compact + method_files(mod, {}.compare_by_identity)
        files.empty? || files.any? { |file| @gem.contains?(file) }
      end

      #: (String name) -> bool
      def constant?(name)
        file, = constant_location(name)
        file.nil? || file == "(eval)" || @gem.contains?(file)
      end

      # Where the gem first opened the module. A root that only starts like the gem's counts too, as in Tapioca.
      #: (Module mod) -> Array[untyped]?
      def module_site(mod)
        Observer.module_sites(mod).find do |file, _line|
          file && (@enrich ? @gem.contains?(file) : BundledGem.real_path(file).include?(@gem.root))
        end
      end

      # Where the gem defined a method; `Site::NOWHERE` if that is unknown, and nil if it is another's.
      #: (Module owner, Symbol name, UnboundMethod method, built_in: bool) -> Array[untyped]?
      def method_site(owner, name, method, built_in:)
        sites = Observer.method_sites(owner, name)
        return sites.find { |file, _line| @gem.contains?(file) } unless sites.empty?

        location = method_location(method)
        return built_in ? nil : Site::NOWHERE unless location
        return Site::NOWHERE if location.first == "(eval)"

        location if @gem.contains?(location.first)
      end

      # A mixin that nobody was seen to make goes to every gem.
      #: (Module mixin, Symbol kind, Module target) -> bool
      def mixin?(mixin, kind, target)
        sites = Observer.mixin_sites(mixin, kind, target)
        sites.empty? || made?(sites)
      end

      # The classes and modules into which the gem mixed this module.
      #: (Module mixin) -> Array[Module]
      def targets_of(mixin)
        Observer.uses_of(mixin).filter_map do |target, sites|
          next unless made?(sites)

          singleton?(target) ? attached_module_of(target) : target
        end
      end

      private

      #: (Array[Array[untyped]] sites) -> bool
      def made?(sites) = @gem.contains?((@enrich ? sites.first : sites.last).first)

      # A module with no methods is known from those of the modules in it.
      #: (Module mod, Hash[Module, bool] visited) -> Array[String]
      def method_files(mod, visited)
        visited[mod] = true
        methods = [mod, singleton_class_of(mod)].flat_map { |owner| written_methods(owner) }
        return methods.filter_map { |method| method_location(method)&.first }.uniq unless methods.empty?

        constants_of(mod).flat_map do |name|
          nested = constantize(name, mod)
          Module === nested && !visited.key?(nested) ? method_files(nested, visited) : []
        end
      end

      #: (Module owner) -> Array[UnboundMethod]
      def written_methods(owner)
        methods = own_method_names(owner).filter_map do |name|
          Wrappers.original(instance_method_of(owner, name))
        rescue NameError
          nil
        end
        methods.reject { |method| method.source_location&.first&.end_with?("/forwardable.rb") }
      end
    end
  end
end

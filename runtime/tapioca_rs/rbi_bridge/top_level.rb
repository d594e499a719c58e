# frozen_string_literal: true

module TapiocaRs
  module RbiBridge
    # Offers our nodes as `::RBI::…` for as long as the `rbi` gem does not want those names.
    #
    # If that gem reopened our classes it would break both itself and us, so we withdraw them when its first file
    # opens `RBI`. Compilers go on seeing ours, through `Tapioca::RBI` and `Tapioca::RBIHelper::RBI`.
    module TopLevel
      # What only the `rbi` gem has, such as `RBI::Type`, comes from that gem.
      module Fallback
        #: (Symbol name) -> untyped
        def const_missing(name) = TopLevel.foreign_constant(name)
      end

      class << self
        #: -> void
        def publish
          @namespace = Object.const_defined?(:RBI) ? ::RBI : Object.const_set(:RBI, Module.new)
          return unless @namespace.instance_of?(Module)

          # This provides what the gem lacks, such as `TypedParam`, and `class` statements do not see it.
          @namespace.include(RBI)
          @namespace.extend(Fallback)
          return equip_foreign_tree if @namespace.const_defined?(:Tree, false)

          @lent = RBI.constants.reject { |name| @namespace.const_defined?(name, false) }
          @lent.each { |name| @namespace.const_set(name, RBI.const_get(name)) }
          @watch = TracePoint.trace(:class) { |event| notice(event) }
        end

        #: (Symbol name) -> untyped
        def foreign_constant(name)
          require "rbi" if @lent && $LOAD_PATH.resolve_feature_path("rbi")
          return @namespace.const_get(name) if @namespace.is_a?(Module) && @namespace.const_defined?(name, false)

          advice = " If it is part of the `rbi` gem, add that gem to the Gemfile." if @lent
          raise NameError.new("uninitialized constant RBI::#{name}.#{advice}", name, receiver: @namespace)
        end

        private

        #: (TracePoint event) -> void
        def notice(event)
          if @lent
            withdraw if @namespace.equal?(event.self) && in_gem?(event.path)
          elsif @namespace.const_defined?(:Tree, false)
            @watch.disable
            equip_foreign_tree
          end
        end

        #: (String path) -> bool
        def in_gem?(path)
          entry = $LOAD_PATH.resolve_feature_path("rbi")&.last
          return false unless entry && File.file?(path)

          entry, path = [entry, path].map { |file| File.realpath(file) }
          path == entry || path.start_with?("#{entry.delete_suffix(".rb")}/")
        end

        #: -> void
        def withdraw
          @lent.each { |name| @namespace.send(:remove_const, name) }
          @lent = nil
        end

        #: -> void
        def equip_foreign_tree = @namespace::Tree.include(RBI::Builders)
      end
    end
  end
end

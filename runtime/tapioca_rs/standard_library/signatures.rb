# frozen_string_literal: true

require_relative "types"

module TapiocaRs
  module StandardLibrary
    # What methods yield and return, by the signatures in Ruby's `rbs` gem. Without that gem it knows nothing.
    class Signatures
      # Ruby 3.1's signatures give this one the result of `binding`.
      MISDECLARED = [["TracePoint", :self]].freeze

      #: (Inventory inventory) -> void
      def initialize(inventory)
        @inventory = inventory
        @overloads = {}
        @aliases = {}
        @variables = {}
        Libraries.attempt { environment.class_decls.each { |name, entry| read(name.to_s.delete_prefix("::"), entry) } }
      end

      # The type of the block (none for a call without one) and of the result, for each sig that the method gets.
      # These are told apart only by their block, so a result that depends on the arguments is untyped.
      #: (String owner, Symbol name, singleton: bool) -> Array[[String?, String]]
      def shapes(owner, name, singleton:)
        key = [owner, singleton, name]
        overloads = @overloads[key] || @overloads[@aliases[key]]
        return [] if overloads.nil? || name == :initialize

        plain = overloads.reject { |overload| overload.block&.required }
        with_block = overloads.select(&:block)
        block = agreed(owner, singleton, with_block) { |types, overload| types.block(overload.block) }
        combine(result(owner, singleton, plain), result(owner, singleton, with_block), block || Types::UNTYPED)
      end

      # The result of a call with no argument and no block, where that is better known than that of other calls.
      #: (String owner, Symbol name, singleton: bool) -> String?
      def bare_result(owner, name, singleton:)
        key = [owner, singleton, name]
        plain = (@overloads[key] || @overloads[@aliases[key]] || []).reject { |overload| overload.block&.required }
        bare = plain.select { |it| it.type.respond_to?(:required_positionals) && it.type.required_positionals.empty? }
        found = result(owner, singleton, bare)
        found unless name == :initialize || found == Types::UNTYPED || found == result(owner, singleton, plain)
      end

      private

      #: (String? plain, String? with_block, String block) -> Array[[String?, String]]
      def combine(plain, with_block, block)
        return [[Types::UNTYPED, plain]] if with_block.nil?

        [[nil, plain || Types::UNTYPED], [block, with_block]]
      end

      #: (String owner, bool singleton, Array[untyped] overloads) -> String?
      def result(owner, singleton, overloads)
        agreed(owner, singleton, overloads) { |types, overload| types.result(overload.type.return_type) }
      end

      #: (String owner, bool singleton, Array[untyped] overloads) { (Types, untyped) -> String } -> String?
      def agreed(owner, singleton, overloads)
        found = overloads.map do |overload|
          own = overload.type_params.map { |parameter| parameter.respond_to?(:name) ? parameter.name : parameter }
          variables = singleton ? {} : @variables.fetch(owner).except(*own)
          yield Types.new(@inventory, variables, singleton: singleton), overload
        end
        found.uniq.size > 1 ? Types::UNTYPED : found.first
      end

      #: -> untyped
      def environment
        require "rbs"
        loader = RBS::EnvironmentLoader.new
        Dir.children(RBS::Repository::DEFAULT_STDLIB_ROOT).sort.each do |library|
          next unless Libraries::NAMES.any? { |name| name.tr("/", "-") == library }

          loader.add(path: RBS::Repository::DEFAULT_STDLIB_ROOT.join(library))
        end
        RBS::Environment.from_loader(loader).resolve_type_names
      end

      #: (String owner, untyped entry) -> void
      def read(owner, entry)
        declarations = entry.respond_to?(:each_decl) ? entry.each_decl.to_a : entry.decls.map(&:decl)
        @variables[owner] = declarations.first.type_params.map(&:name).zip(Types::GENERICS.fetch(owner, [])).to_h
        declarations.flat_map(&:members).each do |member|
          case member
          when RBS::AST::Members::MethodDefinition then read_method(owner, member)
          when RBS::AST::Members::Alias
            @aliases[[owner, member.singleton?, member.new_name]] = [owner, member.singleton?, member.old_name]
          end
        end
      end

      #: (String owner, untyped member) -> void
      def read_method(owner, member)
        return if MISDECLARED.include?([owner, member.name])

        types = member.respond_to?(:overloads) ? member.overloads.map(&:method_type) : member.types
        sides = { instance: [false], singleton: [true] }.fetch(member.kind, [false, true])
        sides.each { |singleton| (@overloads[[owner, singleton, member.name]] ||= []).concat(types) }
      end
    end
  end
end

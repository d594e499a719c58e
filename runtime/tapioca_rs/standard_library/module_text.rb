# frozen_string_literal: true

require_relative "method_text"
require_relative "types"

module TapiocaRs
  module StandardLibrary
    # One class or module as RBI text. It takes in the methods of those ancestors that no constant leads to.
    class ModuleText
      # Some of the described modules override these.
      MODULE = %i[ancestors instance_method instance_methods private_instance_methods private_method_defined?]
               .to_h { |name| [name, Module.instance_method(name)] }.freeze
      CLASS_OF = Kernel.instance_method(:class)
      SINGLETON_METHODS = Kernel.instance_method(:singleton_methods)
      # Ruby gives these to each class that `Struct.new` or `Data.define` makes.
      MADE = { "Struct" => %w[[] keyword_init? members], "Data" => %w[[] members] }.freeze

      #: String
      attr_reader :name

      #: (Module mod, Inventory inventory) -> void
      def initialize(mod, inventory)
        @inventory = inventory
        @names = inventory.names
        @name = @names[mod]
        parent = ask(mod, :ancestors).find { |it| Class === it && !it.equal?(mod) && @names.key?(it) }
        @heading = Class === mod ? "class #{@name}#{" < ::#{@names[parent]}" if parent}" : "module #{@name}"
        @lines = Types.declarations(mod, @name)
        @lines += class_methods(mod).map { |it| "mixes_in_class_methods ::#{it}" } unless Class === mod
        @lines += MADE.fetch(@name, []).map { |it| "def self.#{it}(*arguments); end" }
        @methods = []
        read_side(mod, parent, singleton: false)
        read_side(mod.singleton_class, parent&.singleton_class || CLASS_OF.bind_call(mod), singleton: true)
        @constants = inventory.constants(mod).filter_map { |constant, value| constant_line(mod, constant, value) }
      end

      #: (Signatures signatures) -> String
      def render(signatures)
        body = @lines + @methods.flat_map { |method| method.lines(signatures) }
        [@heading, *body.map { |line| "  #{line}" }, "end", *@constants, ""].join("\n")
      end

      private

      #: (Module mod, Symbol question, *untyped arguments) -> untyped
      def ask(mod, question, *arguments) = MODULE.fetch(question).bind_call(mod, *arguments)

      # The modules with which the `included` hook of `mod`, such as that of `Singleton`, extends a class.
      #: (Module mod) -> Array[String]
      def class_methods(mod)
        return [] unless ask(mod.singleton_class, :private_instance_methods, false).include?(:included) ||
                         SINGLETON_METHODS.bind_call(mod, false).include?(:included)

        host = Libraries.attempt { Class.new.include(mod) } or return []
        (host.singleton_class.ancestors - Object.singleton_class.ancestors).filter_map { |it| @names[it] }
      end

      #: (Module side, Module? parent, singleton: bool) -> void
      def read_side(side, parent, singleton:)
        ancestors = ask(side, :ancestors)
        own = parent ? ancestors[0...-ask(parent, :ancestors).size] : ancestors
        mixins, holders = own.partition { |it| !it.equal?(side) && @names.key?(it) }
        @lines.concat(mixins.reverse.map { |mixin| "#{singleton ? "extend" : "include"} ::#{@names[mixin]}" })
        @methods.concat(method_names(side, holders, singleton:).filter_map { |it| method_text(side, it, singleton) })
      end

      #: (Module side, Array[Module] holders, singleton: bool) -> Array[Symbol]
      def method_names(side, holders, singleton:)
        names = holders.flat_map { |it| ask(it, :instance_methods, false) + ask(it, :private_instance_methods, false) }
        # Every object has this one, and it only raises.
        names.delete(:method_missing) if BasicObject.equal?(side)
        names.delete(:new) if singleton && native_new?(side)
        names.uniq.grep(MethodText::DEFINABLE).sort
      end

      # Such a `new` is only a faster way to an instance, and declaring it would hide what it returns.
      #: (Module side) -> boolish
      def native_new?(side) = side < Class && Libraries.attempt { !ask(side, :instance_method, :new).source_location }

      #: (Module side, Symbol name, bool singleton) -> MethodText?
      def method_text(side, name, singleton)
        parameters = Libraries.attempt { ask(side, :instance_method, name).parameters } or return
        hidden = name != :initialize && ask(side, :private_method_defined?, name)
        MethodText.new(@name, name, parameters, singleton: singleton, hidden: hidden)
      end

      #: (Module mod, Symbol constant, untyped value) -> String?
      def constant_line(mod, constant, value)
        path = @inventory.path(mod, constant)
        target = @names[value]
        return "#{path} = ::#{target}" if target && target != path

        "#{path} = T.let(T.unsafe(nil), #{type_of(value)})" unless target
      end

      # `ENV` and its like have methods that their class lacks.
      #: (untyped value) -> String
      def type_of(value)
        klass = CLASS_OF.bind_call(value)
        return Types::UNTYPED if Module === value || [NilClass, TrueClass, FalseClass].include?(klass)

        @names.key?(klass) && SINGLETON_METHODS.bind_call(value).empty? ? Types.instance(@names[klass]) : Types::UNTYPED
      end
    end
  end
end

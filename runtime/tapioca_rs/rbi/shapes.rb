# frozen_string_literal: true

module TapiocaRs
  module RBI
    # The parameters and sigs that many methods have in common. They are built once and sent once per file, which
    # matters for the hundreds of methods that each model has.
    class Shape
      # The block adds them to a method node.
      #: { (Method) -> void } -> void
      def initialize(&builder)
        @builder = builder
      end

      #: -> Method
      def build = Method.new("", &@builder)

      #: -> Hash[Symbol, untyped]
      def facts = @facts ||= RbiBridge::Writer.new.outline(build).freeze
    end

    # A method that gets parameters and sigs of its own only when someone asks for them, and so may change them.
    class ShapedMethod < Method
      #: (String name, Shape shape) -> void
      def initialize(name, shape) # rubocop:disable Lint/MissingSuper
        @name = name
        @shape = shape
        @is_singleton = false
        @visibility = Public::DEFAULT
        @params = @sigs = nil
      end

      # Nil once the method may differ from it.
      #: -> Shape?
      def shape = (@shape unless @params || @sigs)

      #: -> Array[Param]
      def params = @params ||= @shape.build.params

      #: -> Array[Sig]
      def sigs = @sigs ||= @shape.build.sigs
    end
  end
end

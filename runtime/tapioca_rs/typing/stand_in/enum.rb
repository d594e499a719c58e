# frozen_string_literal: true

module T
  # The stand-in's enumerations.
  class Enum
    class << self
      #: -> ::Array[instance]
      def values = @values ||= []

      #: ?{ (instance) -> void } -> untyped
      def each_value(&) = values.each(&)

      #: { -> void } -> void
      def enums
        yield
        constants(false).each do |name|
          value = const_get(name, false)
          value.__send__(:christen, name) if values.include?(value)
        end
        values.freeze
      end

      #: (untyped) -> instance?
      def try_deserialize(serialized) = values.find { |value| value.serialize == serialized }

      #: (untyped) -> bool
      def has_serialized?(serialized) = !try_deserialize(serialized).nil? # rubocop:disable Naming/PredicateName

      #: (untyped) -> instance
      def from_serialized(serialized)
        try_deserialize(serialized) || raise(KeyError, "#{self} has no value for #{serialized.inspect}")
      end
      alias deserialize from_serialized

      #: (instance?) -> untyped
      def serialize(value) = value&.serialize
    end

    # Without an argument, a value is serialised as its constant's name in lower case.
    #: (*untyped) -> void
    def initialize(*serialized)
      @serialized = serialized
      self.class.values << self
    end

    #: -> untyped
    def serialize = @serialized.fetch(0) { @const_name.to_s.downcase }

    #: -> String
    def inspect = "#<#{self.class.name}::#{@const_name}>"

    #: -> String
    def to_s = inspect

    #: (untyped) -> Integer?
    def <=>(other) = (serialize <=> other.serialize if other.instance_of?(self.class))

    #: -> self
    def dup = self
    alias clone dup

    private

    #: (Symbol) -> void
    def christen(name)
      @const_name = name
      freeze
    end
  end
end

# frozen_string_literal: true

module Bench
  module Scale
    # The plan of one model. Its shape depends on the seed and the models before it, so a larger application starts
    # with the models of a smaller one.
    class Model
      NOUNS = %w[ticket board ledger parcel permit roster survey voucher].freeze
      WORDS = %w[amount budget code deadline grade label margin note origin quota rank summary token weight].freeze
      TYPES = %w[string string string text integer integer integer boolean datetime date float].freeze
      # Like users and projects in a real application, the first few models are referred to from everywhere.
      HUBS = 3

      #: Integer
      attr_reader :number
      #: String
      attr_reader :name
      # By name, the type.
      #: Hash[String, String]
      attr_reader :columns
      #: Model?
      attr_reader :parent
      #: Model?
      attr_reader :hub
      #: Array[Model]
      attr_reader :children
      #: Integer
      attr_reader :method_count

      #: (Array[Model] earlier, Random random) -> void
      def initialize(earlier, random)
        @number = earlier.size
        @name = "#{NOUNS.sample(random:)}#{@number}"
        @columns = WORDS.sample(random.rand(1..5), random:).to_h { |word| [word, TYPES.sample(random:)] }
        @method_count = random.rand(4..24)
        @children = []
        @parent = earlier.last(50).sample(random:)
        @parent&.children&.push(self)
        @hub = earlier[random.rand(HUBS)] if @number > HUBS && random.rand(2).zero?
      end

      #: -> String
      def constant = name.capitalize

      #: -> String
      def table = "#{name}s"

      #: -> bool
      def controller? = number % 5 < 3

      #: -> bool
      def shim? = (number % 20).zero?
    end
  end
end

# frozen_string_literal: true

module Bench
  # A command to measure. In `command`, the word `tapioca-rs` stands for the executable under test.
  class Row
    TOOL = "tapioca-rs"

    #: String
    attr_reader :name
    #: Array[String]
    attr_reader :command
    # The row that this one's time is divided by. A floor has none.
    #: String?
    attr_reader :floor
    # The ratio to the same floor that was recorded for Tapioca.
    #: Float?
    attr_reader :tapioca
    # The earlier row whose cache this one goes on with. Without one, the cache is empty.
    #: String?
    attr_reader :cache_of
    # A model's file, which gains a scope just before the command runs.
    #: String?
    attr_reader :edit

    class << self
      #: (String name, String script) -> Row
      def floor(name, script) = new(name, ["ruby", "-e", script])

      #: (String arguments, ?String? note, **untyped options) -> Row
      def tool(arguments, note = nil, **options)
        new(["`#{arguments}`", *note].join(", "), [TOOL, *arguments.split], **options)
      end

      # The rows that match, with their floors and all that they need, in their order.
      #: (Array[Row] rows, Regexp pattern) -> Array[Row]
      def matching(rows, pattern)
        names = rows.reverse.each_with_object([]) do |row, wanted|
          wanted.push(row.name, *row.prerequisites) if pattern.match?(row.name) || wanted.include?(row.name)
        end
        rows.select { |row| names.include?(row.name) }
      end
    end

    # `needs` names the earlier rows whose files this one reads.
    #: (String name, Array[String] command, ?floor: String?, ?tapioca: Float?, ?needs: Array[String],
    #|   ?cache_of: String?, ?edit: String?) -> void
    def initialize(name, command, floor: nil, tapioca: nil, needs: [], cache_of: nil, edit: nil)
      @name = name
      @command = command
      @floor = floor
      @tapioca = tapioca
      @needs = needs
      @cache_of = cache_of
      @edit = edit
    end

    #: -> Array[String]
    def prerequisites = [*floor, *cache_of, *@needs]
  end
end

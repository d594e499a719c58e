# frozen_string_literal: true

module TapiocaRs
  # The line of a `class` statement. After a superclass, Ruby 3.1 gives that of the last comment that follows it.
  module OpeningLine
    IS_RELIABLE = RUBY_VERSION.to_f >= 3.3
    COMMENT = /\A\s*(?:#|\z)/n

    class << self
      #: (TracePoint event) -> Integer
      def of(event)
        return event.lineno if IS_RELIABLE || !(Class === event.self)

        lines = lines_of(event.path)
        event.lineno.downto(1).find { |number| !COMMENT.match?(lines[number - 1]) } || event.lineno
      end

      private

      # Evaluated code has no file, and its line stands.
      #: (String path) -> Array[String]
      def lines_of(path)
        known, lines = @last
        return lines if known == path

        (@last = [path, File.file?(path) ? File.binread(path).lines : []]).last
      rescue SystemCallError, ArgumentError
        []
      end
    end
  end
end

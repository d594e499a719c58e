# frozen_string_literal: true

require_relative "workspace"

module Bench
  # One marked section of a Markdown page: all between `<!-- bench:NAME -->` and `<!-- /bench:NAME -->`.
  class Section
    # Fails at once if the marks are missing, so that no measurement is taken in vain.
    #: (String page, String name) -> void
    def initialize(page, name)
      @page = page
      @marks = ["<!-- bench:#{name} -->", "<!-- /bench:#{name} -->"]
      @pattern = /#{@marks.map { |mark| Regexp.escape(mark) }.join(".*?")}/m
      read
    end

    #: (String text) -> void
    def replace(text)
      File.write("#{@page}.new", read.sub(@pattern) { @marks.join("\n\n#{text}\n\n") })
      File.rename("#{@page}.new", @page)
    end

    private

    #: -> String
    def read
      text = File.read(@page, encoding: "UTF-8")
      text.match?(@pattern) ? text : raise(Failure, "#{@page} lacks the marks #{@marks.join(" and ")}")
    end
  end
end

# frozen_string_literal: true

module Bench
  # A command to measure. `floor` names the row that its time is divided by; a floor has none.
  Row = Struct.new(:name, :command, :floor) do
    #: (String name, String script) -> Row
    def self.floor(name, script) = new(name, ["ruby", "-e", script], nil)

    #: (String arguments, floor: String) -> Row
    def self.tool(arguments, floor:) = new("`#{arguments}`", ["tapioca-rs", *arguments.split], floor)
  end

  # Seconds differ from machine to machine; the ratio to a floor, which is what Ruby needs to load the same code,
  # carries over. A round runs the rows in this order in one fresh copy, so a row can use the files of those above.
  ROWS = [
    Row.floor("bundle floor", 'require "bundler/setup"; require "rails/all"; Bundler.require'),
    Row.tool("gem --all", floor: "bundle floor"),
    Row.tool("gem rack", floor: "bundle floor"),
    Row.tool("gem --verify", floor: "bundle floor"),
    Row.floor("app floor", 'require "./config/environment"; Rails.application.eager_load!'),
    Row.tool("dsl", floor: "app floor"),
    Row.tool("dsl --verify", floor: "app floor"),
    Row.new("`check-shims`", ["tapioca-rs", "check-shims", "--shim-rbi-dir", "#{__dir__}/shims"], "app floor"),
    Row.tool("todo --todo-file tmp/todo.rbi", floor: "app floor"),
    # The baseline lets the next row exit 0. It checks every file all the same.
    Row.tool("guard --force-typed --no-sorbet --update-baseline", floor: "app floor"),
    Row.tool("guard --force-typed --no-sorbet", floor: "app floor"),
    Row.tool("dsl Issue", floor: "app floor")
  ].freeze
end

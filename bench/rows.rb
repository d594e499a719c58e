# frozen_string_literal: true

require_relative "lsp_session"
require_relative "row"

module Bench
  BUNDLE = "bundle floor"
  APP = "app floor"
  GEM = "`gem --all`"
  DSL = "`dsl`"
  BASELINE = "`guard --force-typed --no-sorbet --update-baseline`"
  MODEL = "app/models/issue.rb"

  # Seconds differ from machine to machine; the ratio to a floor, which is what Ruby needs to load the same code,
  # carries over. A round runs the rows in this order in one fresh copy, so a row can use the files of those above.
  # Tapioca's ratios were recorded with 0.20.0 on Redmine 6.0.5. It has no cache, so one figure serves several rows.
  ROWS = [
    Row.floor(BUNDLE, 'require "bundler/setup"; require "rails/all"; Bundler.require'),
    Row.tool("gem --all", floor: BUNDLE, tapioca: 16.9),
    Row.tool("gem --all", "cached", floor: BUNDLE, tapioca: 16.9, cache_of: GEM),
    Row.tool("gem rack", floor: BUNDLE, tapioca: 5.2, needs: [GEM]),
    Row.tool("gem --verify", floor: BUNDLE, tapioca: 0.88, needs: [GEM]),
    Row.floor(APP, 'require "./config/environment"; Rails.application.eager_load!'),
    Row.tool("dsl", floor: APP, tapioca: 3.9, needs: [GEM]),
    Row.tool("dsl --verify", floor: APP, tapioca: 3.8, needs: [DSL]),
    Row.tool("dsl --verify", "nothing changed", floor: APP, tapioca: 3.8, cache_of: DSL),
    Row.tool("dsl", "after editing a model", floor: APP, tapioca: 3.9, cache_of: DSL, edit: MODEL),
    Row.tool("dsl Issue", floor: APP, tapioca: 2.6, needs: [DSL]),
    Row.tool("dsl Issue", "after editing it", floor: APP, tapioca: 2.6, cache_of: DSL, edit: MODEL),
    Row.new("`check-shims`", [Row::TOOL, "check-shims", "--shim-rbi-dir", "#{__dir__}/shims"],
            floor: APP, tapioca: 4.5, needs: [DSL]),
    Row.new("`todo`", [Row::TOOL, "todo", "--todo-file", "tmp/todo.rbi"], floor: APP, tapioca: 0.93, needs: [DSL]),
    # The baseline lets the next row exit 0. It checks every file all the same.
    Row.tool("guard --force-typed --no-sorbet --update-baseline", floor: APP, needs: [DSL]),
    Row.tool("guard --force-typed --no-sorbet", floor: APP, needs: [BASELINE]),
    *LspSession::ROW_NAMES.map { |name| Row.new(name, LspSession::COMMAND, floor: APP, needs: [DSL]) }
  ].freeze
end

# frozen_string_literal: true

# Usage: editor.rb TOOL EDITS. It is a program of its own so that the server's CPU time is counted like any command's.

require_relative "../lsp_session"
require_relative "../workspace"

Bench::LspSession.new(app: Dir.pwd, tool: ARGV.fetch(0), env: {}).type(Integer(ARGV.fetch(1)))

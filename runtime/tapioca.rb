# frozen_string_literal: true

require_relative "tapioca/version"
require_relative "tapioca_rs/rbi"

# The API that DSL compilers are written against.
module Tapioca
  class Error < StandardError; end

  # Code in this namespace gets our nodes even when `::RBI` belongs to the `rbi` gem.
  RBI = TapiocaRs::RBI

  DEFAULT_RBI_FORMATTER = RBI::Formatter.new
end

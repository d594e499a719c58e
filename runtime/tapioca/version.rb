# frozen_string_literal: true

module Tapioca
  # The version of Tapioca whose API this is. Compilers compare it to choose what to call.
  VERSION = "0.20.0"
end

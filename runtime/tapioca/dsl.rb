# frozen_string_literal: true

require_relative "../tapioca"
require_relative "dsl/compiler"
require_relative "dsl/pipeline"

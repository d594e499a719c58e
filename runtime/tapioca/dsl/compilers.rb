# frozen_string_literal: true

module Tapioca
  module Dsl
    # The namespace of the built-in compilers, and of most others.
    module Compilers; end
  end
end

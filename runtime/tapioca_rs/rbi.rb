# frozen_string_literal: true

require_relative "rbi/node"
require_relative "rbi/builders"
require_relative "rbi/trees"
require_relative "rbi/members"
require_relative "rbi/methods"
require_relative "rbi/params"
require_relative "rbi/shapes"
require_relative "rbi/file"
require_relative "rbi_bridge/service"
require_relative "rbi_bridge/writer"
require_relative "rbi_bridge/reader"
require_relative "rbi_bridge/top_level"

module TapiocaRs
  # The nodes that compilers know as `RBI::…`. They have a namespace of their own, since the `rbi` gem may be loaded
  # too. Several share a name with a core class, which this namespace must therefore write with `::`.
  module RBI
    extend RbiBridge::TopLevel::Fallback
  end
end

TapiocaRs::RbiBridge::TopLevel.publish

# frozen_string_literal: true

module TapiocaRs
  module Confirmation
    # A live method's parameters.
    class Parameters
      CATCH_ALL = [%i[rest args], %i[keyrest options], %i[block block]].freeze

      #: (Array[Array[Symbol]] list) -> void
      def initialize(list)
        @list = list
      end

      # A wrapper, or a method written in C, takes anything and refuses it later. That proves nothing.
      #: (positional: Integer, keywords: Array[String], open: bool) -> bool
      def surely_take?(positional:, keywords:, open:)
        return false if named(:rest).any? && named(:req, :opt, :key, :keyreq).empty?
        return take_count?(positional + (keywords.empty? ? 0 : 1), open) if named(:key, :keyreq, :keyrest).empty?

        take_count?(positional, open) && (named(:keyrest).any? || (keywords - named(:key, :keyreq)).empty?) &&
          (open || (named(:keyreq) - keywords).empty?)
      end

      #: -> Array[[String, String?]]
      def to_a = @list.map { |kind, name| [kind.to_s, name&.to_s] }

      private

      #: (Integer count, bool open) -> bool
      def take_count?(count, open)
        (open || count >= named(:req).size) && (named(:rest).any? || count <= named(:req, :opt).size)
      end

      #: (*Symbol kinds) -> Array[String]
      def named(*kinds) = @list.filter_map { |kind, name| name.to_s if kinds.include?(kind) }
    end
  end
end

# frozen_string_literal: true

module Watchable
  extend ActiveSupport::Concern

  included do
    class_attribute :watcher_limit, default: 50
    scope :watched, -> { where.not(name: nil) }
  end

  def watchable? = watcher_limit.positive?
end

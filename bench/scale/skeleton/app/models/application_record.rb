# typed: true
# frozen_string_literal: true

class ApplicationRecord < ActiveRecord::Base
  self.abstract_class = true

  scope :newest, -> { order(id: :desc) }

  def reference = "#{self.class.name}-#{to_param}"
end

# typed: true
# frozen_string_literal: true

class ApplicationController < ActionController::Base
  helper_method :page_size

  def page_size = 25
end

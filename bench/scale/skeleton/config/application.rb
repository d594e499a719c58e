# frozen_string_literal: true

require "bundler/setup"
require "logger"
require "rails"

Bundler.require

module Sprawl
  class Application < Rails::Application
    config.load_defaults Rails::VERSION::STRING.to_f
    config.eager_load = false
    config.cache_store = :null_store
    config.logger = ActiveSupport::Logger.new(nil)
    config.secret_key_base = "unused"
    config.action_controller.include_all_helpers = false
  end
end

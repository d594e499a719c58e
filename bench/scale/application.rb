# frozen_string_literal: true

require "erb"
require "fileutils"
require_relative "model"

module Bench
  module Scale
    # Writes a Rails application with any number of models, a `db/schema.rb` and no database.
    class Application
      SEED = 8

      #: Array[Model]
      attr_reader :models

      #: (Integer size, ?seed: Integer) -> void
      def initialize(size, seed: SEED)
        random = Random.new(seed)
        @models = size.times.with_object([]) { |_, earlier| earlier << Model.new(earlier, random) }
        @templates = Hash.new do |known, name|
          known[name] = ERB.new(File.read(File.join(__dir__, "templates", "#{name}.erb")), trim_mode: "-")
        end
      end

      #: (String root) -> void
      def write(root)
        FileUtils.mkdir_p(root)
        FileUtils.cp_r(File.join(__dir__, "skeleton", "."), root)
        render("routes.rb", "#{root}/config/routes.rb", models:)
        render("schema.rb", "#{root}/db/schema.rb", models:)
        models.each do |model|
          render("model.rb", "#{root}/app/models/#{model.name}.rb", model:)
          render("controller.rb", "#{root}/app/controllers/#{model.table}_controller.rb", model:) if model.controller?
          render("shim.rbi", "#{root}/sorbet/rbi/shims/#{model.name}.rbi", model:) if model.shim?
        end
      end

      private

      #: (String template, String path, **untyped values) -> void
      def render(template, path, **values)
        FileUtils.mkdir_p(File.dirname(path))
        File.write(path, @templates[template].result_with_hash(values))
      end
    end
  end
end

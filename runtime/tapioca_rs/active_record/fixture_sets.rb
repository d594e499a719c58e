# frozen_string_literal: true

module TapiocaRs
  module ActiveRecordSupport
    # The fixture files of a folder, and the model that each one holds.
    class FixtureSets
      #: (String) -> void
      def initialize(folder)
        # Not sooner, or Rails's fixture modules would be gathered as if the application had loaded them.
        require "active_record/fixtures"
        @folder = folder
      end

      # The model's name, or nil, by the name of the set's accessor. A malformed set has no accessor.
      #: -> Hash[String, String?]
      def models
        paths.each_with_object({}) do |path, models|
          name = path.tr("/", "_")
          models[name] = stated_model(name) || derived_model(path) || loaded_models[name]
        rescue ::ActiveRecord::Fixture::FormatError
          next
        end
      end

      private

      # The pattern and the prefix test are those of `fixtures :all`.
      #: -> Array[String]
      def paths
        files = Dir.glob("{**,*}/*.yml", base: @folder).map { |file| file.delete_prefix("/") }.uniq
        files.reject { |file| file.start_with?("files") }.map { |file| file.delete_suffix(".yml") }
      end

      #: (String) -> String?
      def stated_model(name)
        file = File.join(@folder, "#{name}.yml")
        ::ActiveRecord::FixtureSet::File.open(file, &:model_class) if File.file?(file)
      rescue NameError, ::ActiveRecord::ConnectionNotEstablished
        nil # Its ERB needs a helper or a database that only the test suite sets up.
      end

      #: (String) -> String?
      def derived_model(path)
        return if ::ActiveRecord.gem_version < Gem::Version.new("7.1")

        name = ::ActiveRecord::FixtureSet.default_fixture_model_name(path)
        name if Object.const_defined?(name)
      rescue NameError, TypeError
        nil # The path does not spell a constant.
      end

      #: -> Hash[String, String]
      def loaded_models
        @loaded_models ||= ::ActiveRecord::Base.descendants.filter_map(&:name).sort.to_h do |name|
          set = name.underscore.tr("/", "_")
          [::ActiveRecord::Base.pluralize_table_names ? set.pluralize : set, name]
        end
      end
    end
  end
end

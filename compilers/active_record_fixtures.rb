# frozen_string_literal: true

return unless defined?(Rails) && defined?(ActiveSupport::TestCase) && defined?(ActiveRecord::TestFixtures)

require "tapioca_rs/active_record/fixture_sets"
require "tapioca_rs/active_record/overloads"

module Tapioca
  module Dsl
    module Compilers
      # Declares an accessor on `ActiveSupport::TestCase` for each fixture file under `test/fixtures`. Its model is
      # the file's `model_class`, or else the one that the file is named after.
      #
      # ```yaml
      # # test/fixtures/posts.yml
      # welcome:
      #   title: Welcome
      # ```
      #
      # ```rbi
      # class ActiveSupport::TestCase
      #   include ActiveRecord::TestFixtures
      #
      #   sig { returns(T::Array[Post]) }
      #   sig { params(fixture_name: T.any(String, Symbol)).returns(Post) }
      #   # ...
      #   def posts(fixture_name = nil, *other_fixtures); end
      # end
      # ```
      class ActiveRecordFixtures < Compiler
        include TapiocaRs::ActiveRecordSupport::Overloads

        LABEL = "T.any(String, Symbol)"
        private_constant :LABEL

        #: -> Array[Module]
        def self.gather_constants
          ::Rails.respond_to?(:application) && ::Rails.application ? [::ActiveSupport::TestCase] : []
        end

        #: -> void
        def decorate
          sets = TapiocaRs::ActiveRecordSupport::FixtureSets.new(::Rails.root.join("test", "fixtures").to_s)
          root.create_path(constant) do |test_case|
            test_case.create_include("ActiveRecord::TestFixtures")
            sets.models.each { |name, model| declare_accessor(test_case, name, model || UNTYPED) }
          end
        end

        private

        #: (RBI::Scope, String, String) -> void
        def declare_accessor(scope, name, model)
          declare(scope, name, "fixture_name = nil, *other_fixtures",
                  overload("T::Array[#{model}]"),
                  overload(model, fixture_name: LABEL),
                  overload("T::Array[#{model}]", fixture_name: LABEL, other_fixtures: LABEL))
        end
      end
    end
  end
end

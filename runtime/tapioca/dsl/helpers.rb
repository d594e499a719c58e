# frozen_string_literal: true

module Tapioca
  module Dsl
    # Compilers use these without requiring them, since under Tapioca a built-in compiler has done so.
    module Helpers
      autoload :ActiveModelTypeHelper, "#{__dir__}/helpers/active_model_type_helper"
      autoload :ActiveRecordColumnTypeHelper, "#{__dir__}/helpers/active_record_column_type_helper"
      autoload :ActiveRecordConstantsHelper, "#{__dir__}/helpers/active_record_constants_helper"
      autoload :GraphqlTypeHelper, "#{__dir__}/helpers/graphql_type_helper"
    end
  end
end

# frozen_string_literal: true

return unless defined?(ActiveRecord::Base)

require "tapioca/dsl/compilers/active_record_columns"
require "tapioca_rs/active_record/boba"
require "tapioca_rs/active_record/validated_column_types"

module Tapioca
  module Dsl
    module Compilers
      # A variant of `ActiveRecordColumns` that types a record as if it had been validated and saved: an attribute
      # with a presence validation is not nilable, even if its column allows NULL. A validation with `if`, `unless`,
      # `on`, `allow_nil` or `allow_blank` does not count.
      #
      # It is off until `--enable ActiveRecordColumnsPersisted`, which also turns `ActiveRecordColumns` off.
      # With the boba gem in the bundle it is on, in place of the compiler of the same name that the gem has.
      # Validations make no difference when `ActiveRecordColumnTypes` is `nilable` or `untyped`.
      #
      # ```ruby
      # class Post < ApplicationRecord
      #   validates :title, presence: true
      #   validates :summary, presence: true, if: :published?
      # end
      # ```
      #
      # ```rbi
      # class Post
      #   module GeneratedAttributeMethods
      #     sig { returns(T.nilable(::String)) }
      #     def summary; end
      #
      #     sig { returns(::String) }
      #     def title; end
      #     # ...
      #   end
      # end
      # ```
      class ActiveRecordColumnsPersisted < ActiveRecordColumns
        TapiocaRs::ActiveRecordSupport::Boba.stand_in_for("tapioca/dsl/compilers/active_record_columns_persisted")

        #: -> bool
        def self.opt_in? = !TapiocaRs::ActiveRecordSupport::Boba.bundled?

        #: -> singleton(Compiler)
        def self.replaces = ActiveRecordColumns

        private

        #: -> singleton(Helpers::ActiveRecordColumnTypeHelper)
        def type_helper = TapiocaRs::ActiveRecordSupport::ValidatedColumnTypes
      end
    end
  end
end

# frozen_string_literal: true

return unless defined?(ActiveRecord::Base)

require "tapioca/dsl/compilers/active_record_associations"
require "tapioca_rs/active_record/boba"
require "tapioca_rs/active_record/presence"

module Tapioca
  module Dsl
    module Compilers
      # A variant of `ActiveRecordAssociations` that types a record as if it had been validated and saved. With the
      # compiler option `ActiveRecordAssociationTypes:persisted`, a required singular association is not nilable. With
      # `nilable`, the default, it writes what `ActiveRecordAssociations` does.
      #
      # A `has_one` is required if it says so or has an unconditional presence validation. For a `belongs_to`, its
      # `optional:` or `required:` decides; without one, it is required if its foreign key is `NOT NULL`, if it or its
      # key has such a validation, or if the model's `belongs_to_required_by_default` is set.
      #
      # It is off until `--enable ActiveRecordAssociationsPersisted`, which also turns `ActiveRecordAssociations` off.
      # With the boba gem in the bundle it is on, in place of the compiler of the same name that the gem has.
      #
      # ```ruby
      # class Post < ApplicationRecord
      #   belongs_to :author
      #   belongs_to :editor, optional: true
      # end
      # ```
      #
      # ```rbi
      # class Post
      #   module GeneratedAssociationMethods
      #     sig { returns(::Author) }
      #     def author; end
      #
      #     sig { returns(T.nilable(::Editor)) }
      #     def editor; end
      #     # ...
      #   end
      # end
      # ```
      class ActiveRecordAssociationsPersisted < ActiveRecordAssociations
        TapiocaRs::ActiveRecordSupport::Boba.stand_in_for("tapioca/dsl/compilers/active_record_associations_persisted")

        #: -> bool
        def self.opt_in? = !TapiocaRs::ActiveRecordSupport::Boba.bundled?

        #: -> singleton(Compiler)
        def self.replaces = ActiveRecordAssociations

        private

        #: (ReflectionType) -> bool
        def required?(reflection)
          mode == "persisted" && TapiocaRs::ActiveRecordSupport::Presence.required?(reflection)
        end

        #: -> String
        def mode
          @mode ||= (options["ActiveRecordAssociationTypes"] || "nilable").tap do |value|
            add_error(<<~MESSAGE.chomp) unless %w[nilable persisted].include?(value)
              Unknown value for compiler option `ActiveRecordAssociationTypes` given: `#{value}`.
              Proceeding with the default value: `nilable`.
            MESSAGE
          end
        end
      end
    end
  end
end

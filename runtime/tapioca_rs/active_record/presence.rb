# frozen_string_literal: true

module TapiocaRs
  module ActiveRecordSupport
    # What a model's declarations promise about a record that was validated and saved.
    module Presence
      CONDITIONS = %i[if unless on].freeze
      EXEMPTIONS = %i[allow_nil allow_blank].freeze

      class << self
        # Whether a presence validation of exactly this name always runs, and refuses nil.
        #: (singleton(ActiveRecord::Base), String | Symbol) -> bool
        def validated?(model, name)
          model.validators_on(name).grep(::ActiveModel::Validations::PresenceValidator).any? do |validator|
            options = validator.options
            CONDITIONS.none? { |key| options.key?(key) } && EXEMPTIONS.none? { |key| options[key] }
          end
        end

        # Judged on the class that declares the singular association.
        #: (untyped) -> bool
        def required?(reflection)
          return required_parent?(reflection) if reflection.belongs_to?

          reflection.options[:required] ? true : validated?(reflection.active_record, reflection.name)
        end

        private

        #: (untyped) -> bool
        def required_parent?(reflection)
          # Rails has already turned `required:` into `optional:`.
          optional = reflection.options[:optional]
          return !optional unless optional.nil?

          model = reflection.active_record
          return true if Array(reflection.foreign_key).all? { |key| not_null?(model, key) || validated?(model, key) }

          validated?(model, reflection.name) || (model.belongs_to_required_by_default ? true : false)
        end

        #: (singleton(ActiveRecord::Base), String | Symbol) -> bool
        def not_null?(model, name)
          column = model.columns_hash[name.to_s] if !model.abstract_class? && model.table_exists?
          column ? !column.null : false
        end
      end
    end
  end
end

# frozen_string_literal: true

module TapiocaRs
  module ActiveRecordSupport
    # Follows an association to the class at its far end.
    module AssociationTarget
      # The message says what is missing, as the end of a sentence.
      class Missing < StandardError; end
      class MissingClass < Missing; end
      class MissingSource < Missing; end

      class << self
        # Nil where the class depends on the record.
        #: (untyped) -> Class?
        def of(reflection)
          class_of(reflection) unless final_source(reflection).polymorphic?
        end

        private

        #: (untyped) -> untyped
        def final_source(reflection)
          return reflection unless reflection.through_reflection?

          # Rails looks for the source in the class of the through association, so that must resolve first.
          through = reflection.through_reflection
          source = reflection.source_reflection if through && !through.polymorphic? && class_of(through)
          raise MissingSource, "the source of the through association is missing" unless source

          final_source(source)
        end

        #: (untyped) -> Class
        def class_of(reflection)
          final_source(reflection)
          reflection.klass
        rescue NameError
          raise MissingClass, "the constant `#{reflection.class_name}` does not exist"
        end
      end
    end
  end
end

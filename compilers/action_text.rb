# frozen_string_literal: true

return unless defined?(ActiveRecord::Base)

module Tapioca
  module Dsl
    module Compilers
      # Declares the reader, predicate and writer of each `has_rich_text`.
      #
      # ```ruby
      # class Post < ApplicationRecord
      #   has_rich_text :body
      # end
      # ```
      #
      # ```rbi
      # class Post
      #   sig { returns(ActionText::RichText) }
      #   def body; end
      #
      #   sig { params(value: T.nilable(T.any(ActionText::RichText, String))).returns(T.untyped) }
      #   def body=(value); end
      #
      #   sig { returns(T::Boolean) }
      #   def body?; end
      # end
      # ```
      class ActionText < Compiler
        PREFIX = "rich_text_"
        private_constant :PREFIX

        class << self
          #: -> Array[Module]
          def gather_constants
            descendants_of(::ActiveRecord::Base).reject { |model| model.abstract_class? || rich_texts(model).empty? }
          end

          # The class name of each, by the name of its attribute. The macro leaves no other trace than a `has_one`.
          #: (singleton(ActiveRecord::Base)) -> Hash[String, String]
          def rich_texts(model)
            reflections = model.reflect_on_all_associations(:has_one).select { |one| one.name.start_with?(PREFIX) }
            reflections.to_h { |one| [one.name.to_s.delete_prefix(PREFIX), one.class_name] }
          end
        end

        #: -> void
        def decorate
          root.create_path(constant) do |model|
            self.class.rich_texts(constant).each do |name, type|
              value = create_param("value", type: "T.nilable(T.any(#{type}, String))")
              model.create_method(name, return_type: type)
              model.create_method("#{name}?", return_type: "T::Boolean")
              model.create_method("#{name}=", parameters: [value])
            end
          end
        end
      end
    end
  end
end

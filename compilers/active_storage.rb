# frozen_string_literal: true

return unless defined?(ActiveStorage::Reflection::ActiveRecordExtensions::ClassMethods)

module Tapioca
  module Dsl
    module Compilers
      # Declares the reader and writer of each `has_one_attached` and `has_many_attached`.
      #
      # ```ruby
      # class Post < ApplicationRecord
      #   has_one_attached :cover
      # end
      # ```
      #
      # ```rbi
      # class Post
      #   sig { returns(ActiveStorage::Attached::One) }
      #   def cover; end
      #
      #   sig { params(attachable: T.untyped).returns(T.untyped) }
      #   def cover=(attachable); end
      # end
      # ```
      class ActiveStorage < Compiler
        TYPES = {
          has_one_attached: "ActiveStorage::Attached::One",
          has_many_attached: "ActiveStorage::Attached::Many"
        }.freeze
        private_constant :TYPES

        #: -> Array[Module]
        def self.gather_constants
          models = descendants_of(::ActiveRecord::Base).reject(&:abstract_class?)
          models.grep(::ActiveStorage::Reflection::ActiveRecordExtensions::ClassMethods)
        end

        #: -> void
        def decorate
          attachments = constant.reflect_on_all_attachments
          return if attachments.empty?

          root.create_path(constant) do |model|
            attachments.each do |attachment|
              model.create_method(attachment.name.to_s, return_type: TYPES.fetch(attachment.macro, "T.untyped"))
              model.create_method("#{attachment.name}=", parameters: [create_param("attachable", type: "T.untyped")])
            end
          end
        end
      end
    end
  end
end

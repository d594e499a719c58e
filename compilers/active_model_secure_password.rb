# frozen_string_literal: true

return unless defined?(ActiveModel::SecurePassword)

module Tapioca
  module Dsl
    module Compilers
      # Declares the instance methods that `has_secure_password` adds.
      #
      # ```ruby
      # class User < ActiveRecord::Base
      #   has_secure_password
      # end
      # ```
      #
      # ```rbi
      # class User
      #   sig { params(unencrypted_password: T.untyped).returns(T.any(User, FalseClass)) }
      #   def authenticate(unencrypted_password); end
      #
      #   sig { params(unencrypted_password: T.untyped).returns(T.untyped) }
      #   def password=(unencrypted_password); end
      #
      #   # ...
      # end
      # ```
      class ActiveModelSecurePassword < Compiler
        #: -> Array[Module]
        def self.gather_constants = all_classes.grep(::ActiveModel::SecurePassword::ClassMethods)

        #: -> void
        def decorate
          mixins = ancestors_of(constant).grep(::ActiveModel::SecurePassword::InstanceMethodsOnActivation)
          names = mixins.flat_map { |mixin| mixin.instance_methods(false) }
          return if names.empty?

          root.create_path(constant) { |model| names.each { |name| declare(model, name) } }
        end

        private

        #: (RBI::Scope model, Symbol name) -> void
        def declare(model, name)
          if name == :authenticate || name.start_with?("authenticate_")
            parameters = [create_param("unencrypted_password", type: "T.untyped")]
            model.create_method(name.to_s, parameters:, return_type: "T.any(#{name_of(constant)}, FalseClass)")
          else
            create_method_from_def(model, constant.instance_method(name))
          end
        end
      end
    end
  end
end

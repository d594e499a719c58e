# frozen_string_literal: true

return unless defined?(ActiveSupport)

require "tapioca_rs/delegation"

module Tapioca
  module Dsl
    module Compilers
      # Declares the methods that the project's own `delegate` calls define. It is off until `--enable Delegate`.
      #
      # A method gets the sig of the target's method, or the type of the target's column, made nilable by `allow_nil`.
      # The target's class is known when `to:` is a constant, `:class`, a `belongs_to` or `has_one` association, or a
      # method whose sig returns one class. Any other delegated method takes anything and returns `T.untyped`.
      #
      # Sorbet defines untyped methods for a `delegate` call, and reports their redefinition in a `typed: true` file.
      # So an RBI with delegated methods is `typed: false`; Sorbet reads its sigs all the same.
      #
      # ```ruby
      # class Caption
      #   delegate :width, to: :picture, allow_nil: true
      #
      #   #: -> Picture?
      #   def picture = nil
      # end
      #
      # class Picture
      #   #: -> Integer
      #   def width = 640
      # end
      # ```
      #
      # ```rbi
      # class Caption
      #   sig { returns(T.nilable(::Integer)) }
      #   def width; end
      # end
      # ```
      class Delegate < Compiler
        CONSTANT = /\A(?:::)?[A-Z]\w*(?:::[A-Z]\w*)*\z/
        private_constant :CONSTANT

        class << self
          #: -> bool
          def opt_in? = true

          #: -> String
          def strictness = "false"

          #: -> Array[Module]
          def gather_constants
            owners = TapiocaRs::Delegation.owners.select { |owner| delegations_of(owner).any? }
            owners.map { |owner| attached_class_of(owner) || owner }
          end

          # What a gem delegates is in that gem's RBI.
          #: (Module owner) -> Array[TapiocaRs::Delegation]
          def delegations_of(owner)
            TapiocaRs::Delegation.of(owner).select do |delegation|
              file = delegation.file
              file&.start_with?(*project_folders) && !file.start_with?(*gem_folders)
            end
          end

          private

          #: -> Array[String]
          def project_folders = @project_folders ||= prefixes([Dir.pwd, (::Rails.root if defined?(::Rails.root))])

          #: -> Array[String]
          def gem_folders = @gem_folders ||= prefixes([*::Gem.path, (::Bundler.bundle_path if defined?(::Bundler))])

          #: (Array[(String | Pathname)?] folders) -> Array[String]
          def prefixes(folders)
            folders.compact.select { |folder| File.directory?(folder) }.map { |dir| File.join(File.realpath(dir), "") }
          end
        end

        #: -> void
        def decorate
          root.create_path(constant) do |scope|
            { constant => false, singleton_class_of(constant) => true }.each do |owner, class_method|
              self.class.delegations_of(owner).each { |delegation| declare(scope, delegation, class_method) }
            end
          end
        end

        private

        #: (RBI::Scope scope, TapiocaRs::Delegation delegation, bool class_method) -> void
        def declare(scope, delegation, class_method)
          target = target_class(delegation.owner, delegation.target)
          parameters, return_type = (target && typed(target, delegation.message)) || untyped(delegation.message)
          return_type = as_nilable_type(return_type) if delegation.allow_nil? && return_type != "void"
          visibility = visibility_of(delegation.owner, delegation.name)
          scope.create_method(delegation.name, parameters:, return_type:, class_method:, visibility:)
        end

        #: (Module owner, String name) -> RBI::Visibility
        def visibility_of(owner, name)
          return RBI::Private.new if owner.private_method_defined?(name, false)

          owner.protected_method_defined?(name, false) ? RBI::Protected.new : RBI::Public.new
        end

        # The module whose instance methods the target has.
        #: (Module owner, Module | Symbol | String target) -> Module?
        def target_class(owner, target)
          return singleton_class_of(target) if Module === target

          case target.to_s
          when "class", "self.class" then singleton_class_of(owner) if Class === owner
          when CONSTANT then class_of_constant(attached_class_of(owner) || owner, target.to_s)
          else returned_class(owner, target.to_sym) || associated_class(owner, target.to_sym)
          end
        end

        #: (Module namespace, String name) -> Module?
        def class_of_constant(namespace, name)
          value = constantize(name, inherit: true, namespace:)
          return unless constant_defined?(value)

          Module === value ? singleton_class_of(value) : class_of(value)
        end

        #: (Module owner, Symbol reader) -> Module?
        def returned_class(owner, reader)
          return unless owner.method_defined?(reader) || owner.private_method_defined?(reader)

          type = as_non_nilable_type(compile_method_return_type_to_rbi(owner.instance_method(reader)))
          singleton = type[/\AT\.class_of\((.+)\)\z/, 1]
          name = singleton || type[/\A[^\[]*/]
          mod = constantize(name) if CONSTANT.match?(name)
          return unless Module === mod && constant_defined?(mod)

          singleton ? singleton_class_of(mod) : mod
        end

        #: (untyped owner, Symbol name) -> Class?
        def associated_class(owner, name)
          association = owner.reflect_on_association(name) if model?(owner)
          association.klass if association && !association.collection? && !association.polymorphic?
        rescue NameError, ArgumentError
          nil # The associations' compiler reports a class that cannot be found.
        end

        #: (Module mod) -> bool
        def model?(mod) = ancestors_of(mod).any? { |ancestor| name_of(ancestor) == "ActiveRecord::Base" }

        #: (Module target, Symbol message) -> [Array[RBI::TypedParam], String]?
        def typed(target, message)
          method = target.instance_method(message) if target.method_defined?(message)
          method && signature_of(method) ? mirrored(method) : column(target, message, method)
        end

        # `T.self_type` and the target's type members would mean something else in the class that delegates.
        #: (UnboundMethod method) -> [Array[RBI::TypedParam], String]
        def mirrored(method)
          home = attached_class_of(method.owner) || method.owner
          members = TapiocaRs::Typing.type_variables_of(home).filter_map { |variable| variable[:name] }
          foreign = /(?<![\w:])#{Regexp.union("T.self_type", "T.attached_class", *members)}\b/
          portable = ->(type) { foreign.match?(type) ? "T.untyped" : type }
          parameters = compile_method_parameters_to_rbi(method).map { create_typed_param(_1.param, portable[_1.type]) }
          [parameters, portable[compile_method_return_type_to_rbi(method)]]
        end

        # A reader or writer that the model wrote itself may have any type.
        #: (Module model, Symbol message, UnboundMethod? method) -> [Array[RBI::TypedParam], String]?
        def column(model, message, method)
          attribute = message.to_s.delete_suffix("=")
          return unless model?(model) && model.attribute_names.include?(attribute)
          return if method && !active_record_method?(method)

          getter, setter = column_types(model).type_for(attribute)
          message.end_with?("=") ? [[create_param("value", type: setter)], setter] : [[], getter]
        end

        #: (UnboundMethod method) -> bool
        def active_record_method?(method)
          ::ActiveRecord::AttributeMethods::GeneratedAttributeMethods === method.owner ||
            ancestors_of(::ActiveRecord::Base).include?(method.owner)
        end

        #: (Module model) -> Helpers::ActiveRecordColumnTypeHelper
        def column_types(model)
          require "tapioca/dsl/helpers/active_record_column_type_helper"
          helper = Helpers::ActiveRecordColumnTypeHelper
          helper.new(model, column_type_option: helper::ColumnTypeOption.from_options(options), enrich: enrich?)
        end

        #: (Symbol message) -> [Array[RBI::TypedParam], String]
        def untyped(message)
          type = "T.untyped"
          return [[create_param("value", type:)], type] if message.match?(/[^\]]=\z/)

          splats = [create_rest_param("args", type:), create_kw_rest_param("kwargs", type:)]
          [[*splats, create_block_param("blk", type:)], type]
        end
      end
    end
  end
end

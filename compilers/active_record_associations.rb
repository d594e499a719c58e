# frozen_string_literal: true

return unless defined?(ActiveRecord::Base)

require "tapioca/dsl/helpers/active_record_constants_helper"
require "tapioca_rs/active_record/association_target"
require "tapioca_rs/active_record/overloads"

module Tapioca
  module Dsl
    module Compilers
      # Declares the methods of a model's associations, inherited ones included, and the writers of its nested
      # attributes. The target is `T.untyped` if it is polymorphic, or if the model has no table. An association whose
      # class or source does not exist is left out and reported.
      #
      # ```ruby
      # class Post < ApplicationRecord
      #   belongs_to :author
      #   has_many :comments
      # end
      # ```
      #
      # ```rbi
      # class Post
      #   include GeneratedAssociationMethods
      #
      #   module GeneratedAssociationMethods
      #     sig { returns(T.nilable(::Author)) }
      #     def author; end
      #
      #     sig { params(args: T.untyped, blk: T.untyped).returns(::Author) }
      #     def build_author(*args, &blk); end
      #
      #     sig { returns(::Comment::PrivateCollectionProxy) }
      #     def comments; end
      #     # ...
      #   end
      # end
      # ```
      class ActiveRecordAssociations < Compiler
        include Helpers::ActiveRecordConstantsHelper
        include TapiocaRs::ActiveRecordSupport::Overloads

        Target = TapiocaRs::ActiveRecordSupport::AssociationTarget
        GUIDE = "https://guides.rubyonrails.org/association_basics.html"
        RESETTABLE = (::ActiveRecord.gem_version.segments <=> [7, 1]) >= 0
        private_constant :Target, :GUIDE, :RESETTABLE

        #: -> Array[Module]
        def self.gather_constants = descendants_of(::ActiveRecord::Base).reject(&:abstract_class?)

        #: -> void
        def decorate
          return if constant.reflections.empty?

          root.create_path(constant) do |model|
            scope = model.create_module(AssociationMethodsModuleName)
            constant.nested_attributes_options.each_key do |name|
              declare(scope, "#{name}_attributes=", "attributes", overload(UNTYPED, attributes: UNTYPED))
            end
            constant.reflections.each { |name, reflection| declare_association(scope, name.to_s, reflection) }
            model.create_include(AssociationMethodsModuleName)
          end
        end

        private

        #: (RBI::Scope, String, ReflectionType) -> void
        def declare_association(scope, name, reflection)
          type = target_type(reflection)
          if reflection.collection?
            declare_collection(scope, name, reflection, type)
          else
            declare_singular(scope, name, reflection, type)
          end
        rescue Target::Missing => e
          subject = e.is_a?(Target::MissingSource) ? reflection.name : declaration(reflection)
          add_error("Cannot generate association `#{subject}` on `#{name_of(constant)}` since #{e.message}.")
        end

        #: (ReflectionType) -> String
        def target_type(reflection)
          target = Target.of(reflection)
          @table = constant.table_exists? if target && @table.nil?
          (target && @table && qualified_name_of(target)) || UNTYPED
        end

        #: (RBI::Scope, String, ReflectionType, String) -> void
        def declare_singular(scope, name, reflection, type)
          held = required?(reflection) ? type : as_nilable_type(type)
          [name, "reload_#{name}"].each { |method| declare_reader(scope, method, held) }
          declare(scope, "#{name}=", "value", overload("void", value: held))
          declare_reader(scope, "reset_#{name}", "void") if RESETTABLE
          declare_change_predicates(scope, name)
          return unless constructable?(reflection)

          ["build_#{name}", "create_#{name}", "create_#{name}!"].each { |method| declare_variadic(scope, method, type) }
        end

        #: (RBI::Scope, String) -> void
        def declare_change_predicates(scope, name)
          ["#{name}_changed?", "#{name}_previously_changed?"].each do |method|
            next unless constant.generated_association_methods.method_defined?(method)

            declare_reader(scope, method, "T::Boolean")
          end
        end

        # Whether the reader of a singular association is taken never to return nil.
        #: (ReflectionType) -> bool
        def required?(_reflection) = false

        # Rails 6.1 decides for itself, and gives a `has_one :through` no constructors.
        #: (ReflectionType) -> bool
        def constructable?(reflection)
          reflection.respond_to?(:constructable?) ? reflection.constructable? : !reflection.polymorphic?
        end

        #: (RBI::Scope, String, ReflectionType, String) -> void
        def declare_collection(scope, name, reflection, type)
          ids = "T::Array[T.untyped]"
          scope.create_method(name, return_type: proxy_type(type), comments: comments_on(reflection))
          declare(scope, "#{name}=", "value", overload("void", value: "T::Enumerable[#{type}]"))
          declare_reader(scope, "#{name.singularize}_ids", ids)
          declare(scope, "#{name.singularize}_ids=", "ids", overload(ids, ids:))
        end

        #: (String) -> String
        def proxy_type(type)
          proxy = "ActiveRecord::Associations::CollectionProxy"
          if compiler_enabled?("ActiveRecordRelations")
            type == UNTYPED ? proxy : "#{type}::#{AssociationsCollectionProxyClassName}"
          else
            type == UNTYPED ? "#{proxy}[#{type}]" : "::#{proxy}[#{type}]"
          end
        end

        #: (ReflectionType) -> Array[RBI::Comment]
        def comments_on(reflection)
          kind = reflection.through_reflection? ? "has_many_through" : reflection.macro.to_s
          [
            "This method is created by ActiveRecord on the `#{reflection.active_record.name}` class " \
            "because it declared `#{declaration(reflection)}`.",
            "🔗 [Rails guide for `#{kind}` association](#{GUIDE}#the-#{kind.dasherize}-association)"
          ].map { |line| RBI::Comment.new(line) }
        end

        #: (ReflectionType) -> String
        def declaration(reflection)
          through = reflection.options[:through]
          "#{reflection.macro} :#{reflection.name}#{", through: :#{through}" if through}"
        end
      end
    end
  end
end

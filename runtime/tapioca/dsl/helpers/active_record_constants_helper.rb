# frozen_string_literal: true

module Tapioca
  module Dsl
    module Helpers
      # The names of the modules and classes that the Active Record compilers nest in a model.
      module ActiveRecordConstantsHelper
        # rubocop:disable Naming/ConstantName
        ReflectionType = T.type_alias do
          T.any(::ActiveRecord::Reflection::ThroughReflection, ::ActiveRecord::Reflection::AssociationReflection)
        end

        AttributeMethodsModuleName = "GeneratedAttributeMethods"
        AssociationMethodsModuleName = "GeneratedAssociationMethods"
        DelegatedTypesModuleName = "GeneratedDelegatedTypeMethods"
        SecureTokensModuleName = "GeneratedSecureTokenMethods"
        StoredAttributesModuleName = "GeneratedStoredAttributesMethods"

        RelationMethodsModuleName = "GeneratedRelationMethods"
        AssociationRelationMethodsModuleName = "GeneratedAssociationRelationMethods"
        CommonRelationMethodsModuleName = "CommonRelationMethods"

        RelationClassName = "PrivateRelation"
        RelationGroupChainClassName = "PrivateRelationGroupChain"
        RelationWhereChainClassName = "PrivateRelationWhereChain"
        AssociationRelationClassName = "PrivateAssociationRelation"
        AssociationRelationGroupChainClassName = "PrivateAssociationRelationGroupChain"
        AssociationRelationWhereChainClassName = "PrivateAssociationRelationWhereChain"
        AssociationsCollectionProxyClassName = "PrivateCollectionProxy"
        # rubocop:enable Naming/ConstantName
      end
    end
  end
end

# frozen_string_literal: true

module TapiocaRs
  module RbiBridge
    # Makes nodes from the plain data that crates/rbi serializes.
    module Reader
      CLASSES = Writer::KINDS.to_h { |name, kind| [kind.name, RBI.const_get(name)] }.merge(
        "t_struct" => RBI::TStruct, "t_enum" => RBI::TEnum,
        "public" => RBI::Public, "protected" => RBI::Protected, "private" => RBI::Private
      ).freeze
      SIG_FLAGS = %i[return_type is_abstract is_override is_overridable is_final without_runtime type_params].freeze

      class << self
        #: (Hash[Symbol, untyped] file) -> RBI::Tree
        def tree(file) = fill(RBI::Tree.new(comments: comments(file)), file[:body])

        private

        #: (RBI::Tree tree, Array[Hash[Symbol, untyped]] body) -> RBI::Tree
        def fill(tree, body)
          body.each do |facts|
            case facts[:kind]
            when "comments" then comments(facts).each { |comment| tree << comment }
            when "blank_line" then tree << RBI::BlankLine.new
            else tree << node(facts).tap { |node| node.comments = comments(facts) }
            end
          end
          tree
        end

        #: (Hash[Symbol, untyped] facts) -> RBI::NodeWithComments
        def node(facts)
          return fill(scope(facts), facts[:body]) if facts.key?(:body)

          case facts[:kind]
          when "method" then definition(facts)
          when "attr" then CLASSES.fetch(facts[:access]).new(*facts[:names].map(&:to_sym), **member(facts))
          when "field" then field(facts)
          when "call" then call(facts)
          when "visibility" then CLASSES.fetch(facts[:visibility]).new
          else CLASSES.fetch(facts[:kind]).new(*facts[:name], *facts[:names], *facts[:value])
          end
        end

        #: (Hash[Symbol, untyped] facts) -> RBI::Scope
        def scope(facts)
          case facts[:kind]
          when "class" then RBI::Class.new(facts[:name], superclass_name: facts[:superclass])
          when "struct"
            RBI::Struct.new(facts[:name], members: facts[:members].map(&:to_sym), keyword_init: facts[:keyword_init])
          else CLASSES.fetch(facts[:kind]).new(*facts[:name])
          end
        end

        #: (Hash[Symbol, untyped] facts) -> RBI::TStructField
        def field(facts)
          CLASSES.fetch(facts[:mutable] ? "prop" : "const").new(facts[:name], facts[:type], default: facts[:default])
        end

        #: (Hash[Symbol, untyped] facts) -> RBI::Send
        def call(facts)
          RBI::Send.new(facts[:name], facts[:args].map { |arg| RBI::Arg.new(arg) }, block_source: facts[:block])
        end

        #: (Hash[Symbol, untyped] facts) -> RBI::Method
        def definition(facts)
          params = facts[:params].map { |param| parameter(param) }
          RBI::Method.new(facts[:name], params:, is_singleton: facts[:singleton], **member(facts))
        end

        #: (Hash[Symbol, untyped] facts) -> Hash[Symbol, untyped]
        def member(facts)
          { visibility: CLASSES.fetch(facts[:visibility]).new, sigs: facts[:sigs].map { |sig| signature(sig) } }
        end

        #: (Hash[Symbol, untyped] facts) -> RBI::Param
        def parameter(facts)
          kind, name, default = facts.values_at(:kind, :name, :default)
          klass = CLASSES.fetch(kind)
          return klass.new if %w[no_keywords forwarding].include?(kind)

          klass.new(name.empty? ? nil : name, *default)
        end

        #: (Hash[Symbol, untyped] facts) -> RBI::Sig
        def signature(facts)
          RBI::Sig.new(
            params: facts[:params].map { |param| RBI::SigParam.new(param[:name], param[:type]) },
            bind_type: facts[:bind], checked: facts[:checked]&.to_sym, **facts.slice(*SIG_FLAGS),
            allow_incompatible_override: facts[:allow_incompatible] == "true",
            allow_incompatible_override_visibility: facts[:allow_incompatible] == ":visibility"
          )
        end

        #: (Hash[Symbol, untyped] facts) -> Array[RBI::Comment]
        def comments(facts)
          facts.fetch(:comments, []).map do |comment|
            case comment
            when String then RBI::Comment.new(comment)
            when Hash then RBI::RBSComment.new(comment[:rbs])
            else RBI::BlankLine.new
            end
          end
        end
      end
    end
  end
end

# frozen_string_literal: true

module TapiocaRs
  module RbiBridge
    # Turns nodes into the plain data that crates/rbi deserializes, leaving out what it takes as the default.
    #
    # A node is known by the last part of its class's name and read through its public methods, so the nodes of the
    # `rbi` gem work as well as ours.
    class Writer
      NODE_KINDS = {
        "Module" => :module, "Class" => :class, "SingletonClass" => :singleton_class, "Struct" => :struct,
        "TEnumBlock" => :enums, "Tree" => :tree, "Const" => :constant, "TypeMember" => :type_member,
        "TEnumValue" => :enum_value, "Method" => :method, "AttrReader" => :reader, "AttrWriter" => :writer,
        "AttrAccessor" => :accessor, "TStructConst" => :const, "TStructProp" => :prop, "Include" => :include,
        "Extend" => :extend, "MixesInClassMethods" => :mixes_in_class_methods, "Helper" => :helper,
        "RequiresAncestor" => :requires_ancestor, "Send" => :call, "Visibility" => :visibility,
        "Comment" => :comment, "RBSComment" => :rbs_comment, "BlankLine" => :blank_line
      }.freeze
      PARAM_KINDS = {
        "ReqParam" => :required, "OptParam" => :optional, "RestParam" => :rest, "KwParam" => :keyword,
        "KwOptParam" => :optional_keyword, "KwRestParam" => :keyword_rest, "NoKwParam" => :no_keywords,
        "BlockParam" => :block, "ForwardingParam" => :forwarding
      }.freeze
      KINDS = NODE_KINDS.merge(PARAM_KINDS).freeze
      KIND_BY_CLASS = Hash.new do |known, klass|
        known[klass] = klass.ancestors.filter_map { |ancestor| KINDS[ancestor.name.to_s[/RBI::(\w+)\z/, 1]] }.first
      end.compare_by_identity
      SPAN = { start_line: 0, start_column: 0, end_line: 0, end_column: 0, end_byte: 0 }.freeze

      class << self
        #: (untyped node) -> Symbol?
        def kind_of(node) = KIND_BY_CLASS[node.class]

        #: (Array[RBI::Node] nodes) -> Array[Hash[Symbol, untyped]]
        def nodes(nodes) = new.body(nodes)

        #: (RBI::File file) -> Hash[Symbol, untyped]
        def file(file)
          writer = new
          comments = writer.comments(file.comments + file.root.comments)
          { sigil: file.strictness&.to_s, comments:, body: writer.body(file.root.nodes) }
        end

        #: (RBI::Tree tree) -> void
        def sort(tree)
          numbered = []
          order = Service.order(new(numbered).body(tree.nodes))
          ranks = {}.compare_by_identity
          order.each_with_index { |number, rank| ranks[numbered[number]] = rank }
          rearrange(tree, ranks)
        end

        private

        # What has no rank, such as a `private` line, stays where it is, and nothing moves past it.
        #: (RBI::Tree tree, Hash[RBI::Node, Integer] ranks) -> void
        def rearrange(tree, ranks)
          runs = tree.nodes.chunk_while { |one, other| ranks.key?(one) && ranks.key?(other) }
          tree.nodes.replace(runs.flat_map { |run| run.sort_by { |node| ranks.fetch(node, 0) } })
          tree.nodes.each { |node| rearrange(node, ranks) if node.respond_to?(:nodes) }
        end
      end

      # Given a list, each node is added to it and carries its index there in its span.
      #: (?Array[RBI::Node]? numbered) -> void
      def initialize(numbered = nil)
        @numbered = numbered
      end

      #: (Array[RBI::Node] nodes, ?Array[Hash[Symbol, untyped]] list) -> Array[Hash[Symbol, untyped]]
      def body(nodes, list = [])
        nodes.each do |node|
          case (kind = KIND_BY_CLASS[node.class])
          when :tree then body(node.nodes, list)
          when :blank_line then list << { kind: }
          when :comment, :rbs_comment then list << { kind: :comments, comments: comments([node]) }
          else list << annotate(node, kind == :method ? definition(node) : statement(node, kind))
          end
        end
        list
      end

      #: (Array[RBI::Comment] comments) -> Array[untyped]
      def comments(comments)
        comments.map do |comment|
          case KIND_BY_CLASS[comment.class]
          when :comment then comment.text.to_s
          when :rbs_comment then { rbs: comment.text.to_s }
          when :blank_line then nil
          else raise TypeError, "#{comment.inspect} is among a node's comments. Wrap it in `RBI::Comment.new`."
          end
        end
      end

      # A method's parameters and sigs.
      #: (RBI::Method node) -> Hash[Symbol, untyped]
      def outline(node)
        facts = { kind: :method, sigs: node.sigs.map { |sig| signature(sig) } }
        facts[:params] = node.params.map { |param| parameter(param) } unless node.params.empty?
        facts
      end

      private

      #: (RBI::Node node, Hash[Symbol, untyped] facts) -> Hash[Symbol, untyped]
      def annotate(node, facts)
        commented = node.respond_to?(:comments?) ? node.comments? : !node.comments.empty?
        facts[:comments] = comments(node.comments) if commented
        facts[:span] = { **SPAN, start_byte: (@numbered << node).size - 1 } if @numbered
        facts
      end

      #: (untyped node, Symbol? kind) -> Hash[Symbol, untyped]
      def statement(node, kind)
        case kind
        when :module, :class, :singleton_class, :struct, :enums then scope(node, kind)
        when :constant, :type_member then { kind:, name: node.name.to_s, value: node.value.to_s }
        when :enum_value then { kind: :constant, name: node.name.to_s, value: "new" }
        when :include, :extend, :mixes_in_class_methods then { kind:, names: node.names.map(&:to_s) }
        when :helper, :requires_ancestor then { kind:, name: node.name.to_s }
        when :reader, :writer, :accessor then attribute(node, kind)
        when :const, :prop then field(node, kind)
        when :call then call(node)
        when :visibility then { kind:, visibility: node.visibility }
        else raise TypeError, "An instance of #{node.class} cannot stand by itself in an RBI scope. Remove it."
        end
      end

      #: (untyped node, Symbol kind) -> Hash[Symbol, untyped]
      def scope(node, kind)
        facts = { kind:, body: body(node.nodes) }
        facts[:name] = node.name.to_s unless %i[singleton_class enums].include?(kind)
        facts[:superclass] = node.superclass_name&.to_s if kind == :class
        facts.update(members: node.members.map(&:to_s), keyword_init: node.keyword_init || false) if kind == :struct
        facts
      end

      #: (RBI::Attr node, Symbol access) -> Hash[Symbol, untyped]
      def attribute(node, access)
        sigs = node.sigs.map { |sig| signature(sig) }
        { kind: :attr, access:, names: node.names.map(&:to_s), visibility: node.visibility.visibility, sigs: }
      end

      #: (RBI::TStructField node, Symbol kind) -> Hash[Symbol, untyped]
      def field(node, kind)
        { kind: :field, mutable: kind == :prop, name: node.name.to_s, type: node.type.to_s,
          default: node.default&.to_s }
      end

      #: (RBI::Send node) -> Hash[Symbol, untyped]
      def call(node)
        args = node.args.map { |arg| arg.respond_to?(:keyword) ? "#{arg.keyword}: #{arg.value}" : arg.value.to_s }
        { kind: :call, name: node.method.to_s, args:, block: optional(node, :block_source) }
      end

      #: (RBI::Method node) -> Hash[Symbol, untyped]
      def definition(node)
        shape = node.shape if RBI::ShapedMethod === node
        facts = shape ? shape.facts.dup : outline(node)
        facts[:name] = node.name.to_s
        visibility = node.visibility.visibility
        facts[:visibility] = visibility unless visibility == :public
        facts[:singleton] = true if node.is_singleton
        facts
      end

      #: (RBI::Param param) -> Hash[Symbol, untyped]
      def parameter(param)
        case (kind = KIND_BY_CLASS[param.class])
        when :required, :rest, :keyword, :keyword_rest, :block then { kind:, name: param.name.to_s }
        when :optional, :optional_keyword then { kind:, name: param.name.to_s, default: param.value.to_s }
        when :no_keywords, :forwarding then { kind: }
        else raise TypeError, "An instance of #{param.class} is among a method's parameters. Use an `RBI::Param`."
        end
      end

      #: (RBI::Sig sig) -> Hash[Symbol, untyped]
      def signature(sig)
        facts = { return_type: (sig.return_type || "void").to_s }
        params = sig.params
        facts[:params] = params.map { |param| { name: param.name.to_s, type: param.type.to_s } } unless params.empty?
        facts[:type_params] = sig.type_params.map(&:to_s) unless sig.type_params.empty?
        facts[:checked] = sig.checked.to_s if sig.checked
        add_modifiers(sig, facts)
        facts
      end

      #: (RBI::Sig sig, Hash[Symbol, untyped] facts) -> void
      def add_modifiers(sig, facts)
        facts[:is_abstract] = true if sig.is_abstract
        facts[:is_overridable] = true if sig.is_overridable
        facts[:is_final] = true if sig.is_final
        facts[:without_runtime] = true if optional(sig, :without_runtime)
        facts[:bind] = sig.bind_type.to_s if optional(sig, :bind_type)
        return unless sig.is_override

        facts[:is_override] = true
        facts[:allow_incompatible] = ":visibility" if optional(sig, :allow_incompatible_override_visibility)
        facts[:allow_incompatible] = "true" if optional(sig, :allow_incompatible_override)
      end

      # For a reader that some versions of the `rbi` gem lack.
      #: (RBI::Node node, Symbol reader) -> untyped
      def optional(node, reader) = (node.public_send(reader) if node.respond_to?(reader))
    end
  end
end

# frozen_string_literal: true

module TapiocaRs
  module StandardLibrary
    # One method as RBI text. Its parameters are those that Ruby reports, so a C method that counts its own arguments
    # takes any.
    class MethodText
      DEFINABLE = %r{\A(?:[a-zA-Z_]\w*[?!=]?|\[\]=?|[-+]@?|[*/%&|^~`!<>]|\*\*|<<|>>|[<>]=|<=>|===?|[=!]~|!=)\z}
      FORMS = {
        req: "%s", opt: "%s = T.unsafe(nil)", rest: "*%s", keyreq: "%s:", key: "%s: T.unsafe(nil)", keyrest: "**%s"
      }.freeze
      BLOCK = "_block"

      # These run their block with another `self`.
      REBINDING = %i[
        class_eval class_exec define define_method define_singleton_method instance_eval instance_exec module_eval
        module_exec refine
      ].freeze
      REBINDING_CONSTRUCTORS = %w[Class Module Ractor Struct].freeze

      #: (String owner, Symbol name, Array[Array[Symbol]] parameters, singleton: bool, hidden: bool) -> void
      def initialize(owner, name, parameters, singleton:, hidden:)
        @owner = owner
        @name = name
        @singleton = singleton
        @hidden = hidden
        @parameters = named(parameters.select { |kind, _| FORMS.key?(kind) })
      end

      #: (Signatures signatures) -> Array[String]
      def lines(signatures)
        shapes = signatures.shapes(@owner, @name, singleton: @singleton)
        shapes = [["T.nilable(T.proc.bind(T.untyped).returns(T.untyped))", "T.untyped"]] if rebinds?
        list = [*@parameters.map { |kind, name| format(FORMS[kind], name) }, "&#{BLOCK}"].join(", ")
        prefix = @singleton ? "def self." : "#{"private " if @hidden}def "
        sigs = shapes.map { |block, result| sig(block, result) }
        [*bare_sig(signatures), *sigs, "#{prefix}#{@name}(#{list}); end"]
      end

      private

      # An overload for `list.first`, whose result is not that of `list.first(2)`.
      #: (Signatures signatures) -> String?
      def bare_sig(signatures)
        return if rebinds? || @parameters.empty? || @parameters.any? { |kind, _| %i[req keyreq].include?(kind) }

        result = signatures.bare_result(@owner, @name, singleton: @singleton)
        "sig { returns(#{result}) }" if result
      end

      #: -> bool
      def rebinds?
        REBINDING.include?(@name) || (%i[new initialize].include?(@name) && REBINDING_CONSTRUCTORS.include?(@owner))
      end

      #: (String? block, String result) -> String
      def sig(block, result)
        entries = @parameters.map { |_, name| "#{name}: T.untyped" }
        entries << "#{BLOCK}: #{block}" if block
        "sig { #{"params(#{entries.join(", ")})." unless entries.empty?}returns(#{result}) }"
      end

      # A C method's parameters have no names, and a Ruby method's may repeat or be mere signs.
      #: (Array[Array[Symbol]] parameters) -> Array[[Symbol, String]]
      def named(parameters)
        parameters.each_with_index.map do |(kind, name), index|
          keeps_name = %i[key keyreq].include?(kind) || name&.match?(/\A[a-z]\w*\z/)
          [kind, keeps_name ? name.to_s : "_arg#{index}"]
        end
      end
    end
  end
end

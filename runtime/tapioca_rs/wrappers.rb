# frozen_string_literal: true

module TapiocaRs
  # Puts code of ours in front of Ruby's own methods.
  #
  # A wrapper replaces its method in place. A prepended module would show among the ancestors, and would loop with any
  # gem that wraps the same method through an alias.
  module Wrappers
    ORIGINALS = [] # rubocop:disable Style/MutableConstant -- each wrapper adds to both
    HOOKS = [] # rubocop:disable Style/MutableConstant

    # A wrapper's line tells which one it is, under whatever name a gem has copied it.
    FIRST_LINE = 1000
    FILE = __FILE__

    class << self
      # The hook gets the arguments of each call, just before the method does.
      #: (Module owner, Array[Symbol] names) { (Array[untyped]) -> void } -> void
      def before(owner, names, &hook)
        names.each { |name| replace(owner, name, hook, "HOOK.call(args); ORIGINAL.bind_call(self, *args, &block)") }
      end

      # The hook gets the method, the arguments and the block, and gives the result.
      #: (Module owner, Array[Symbol] names) { (Method, Array[untyped], Proc?) -> untyped } -> void
      def around(owner, names, &hook)
        names.each { |name| replace(owner, name, hook, "HOOK.call(ORIGINAL.bind(self), args, block)") }
      end

      # The method as it would be with no wrapper, for its parameters and its location.
      #: (Method | UnboundMethod method) -> (Method | UnboundMethod)
      def original(method)
        file, line = method.source_location
        file == FILE && line >= FIRST_LINE ? original(ORIGINALS.fetch(line - FIRST_LINE)) : method
      end

      # The backtrace as it would be with no wrapper. A native method's frame takes its place from its caller's.
      #: (Array[String] backtrace) -> Array[String]
      def original_backtrace(backtrace)
        is_ours = ->(frame) { frame.to_s.b.start_with?("#{FILE}:".b) }
        backtrace.slice_after { |frame| !is_ours.call(frame) }.flat_map do |frames|
          *ours, caller = frames
          place, label = [caller, ours.first].map { |frame| frame.to_s.b.partition(":in ") }
          ours.empty? ? [caller] : [[place.first, *label.drop(1)].join, caller]
        end
      end

      # Whether the method being defined at this moment is a wrapper, which is nobody's definition.
      #: -> bool
      def defining? = @defining == true

      private

      #: (Module owner, Symbol name, Proc hook, String body) -> void
      def replace(owner, name, hook, body)
        is_private = owner.private_method_defined?(name)
        return unless is_private || owner.method_defined?(name)

        index = ORIGINALS.size
        ORIGINALS << owner.instance_method(name)
        HOOKS << hook
        body = body.gsub(/HOOK|ORIGINAL/) { |list| "::TapiocaRs::Wrappers::#{list}S[#{index}]" }
        source = "ruby2_keywords def #{name}(*args, &block) #{body} end"
        quietly { owner.module_eval(source, FILE, FIRST_LINE + index) }
        owner.__send__(:private, name) if is_private
      end

      #: { -> void } -> void
      def quietly
        verbose = $VERBOSE
        $VERBOSE = nil
        @defining = true
        yield
      ensure
        @defining = false
        $VERBOSE = verbose
      end
    end
  end
end

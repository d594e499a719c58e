# frozen_string_literal: true

require_relative "typing"
require_relative "wrappers"

module TapiocaRs
  # Gives the RBS comments of a file their effect as the file is loaded.
  module RbsWatcher
    SIGIL = /^# typed:/n
    COMMENT = /#(?::| @)/n

    # The file is noted as code already, so this read need not be watched.
    READ = Wrappers.original(IO.singleton_class.instance_method(:binread))

    class << self
      #: -> void
      def start
        @start ||= TracePoint.trace(:script_compiled) do |event|
          watch(event.instruction_sequence) unless event.eval_script
        end
      end

      private

      #: (RubyVM::InstructionSequence iseq) -> void
      def watch(iseq)
        path = iseq.absolute_path
        return unless path && annotated?(path)

        translation = translate(path)
        Typing::RbsComments.apply(iseq, iseq.path, translation) if translation
      end

      # A compiler's tests run with no command to ask.
      #: (String path) -> Hash[Symbol, untyped]?
      def translate(path)
        Channel.current ? Channel.current.ask(:translate, path:) : RbiBridge::Service.translate(path)
      end

      # A first look, which spares nearly every file the question.
      #: (String path) -> bool
      def annotated?(path)
        source = READ.bind_call(IO, path)
        found = source.include?("# typed:") && SIGIL.match?(source) && COMMENT.match?(source)
        source.clear # Memory that is freed at once brings on no collection.
        found
      rescue SystemCallError
        false
      end
    end
  end
end

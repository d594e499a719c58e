# frozen_string_literal: true

require_relative "site"

module TapiocaRs
  module GemRbi
    # Keeps tapioca-rs told which gem is at work, so that a crash or a hang has a name, and keeps out the files and
    # steps that ended an earlier attempt.
    class LoadGuard
      # Raised in place of loading a file that failed before.
      class KeptOut < LoadError; end

      #: (Bundle bundle, files: Array[String], steps: Array[String]) -> void
      def initialize(bundle, files:, steps:)
        @bundle = bundle
        @kept_out = files.map(&:b)
        @skipped_steps = steps
        @chain = []
        @step = nil
        @pid = Process.pid
      end

      #: -> void
      def start
        TracePoint.trace(:script_compiled) do |event|
          entering(event.instruction_sequence.absolute_path) unless event.eval_script
        end
        Object.include(require_hook(:private))
        Bundler::Runtime.prepend(require_hook(:public))
      end

      # Work whose failure costs only itself, such as one autoload.
      #: (String name) { -> void } -> void
      def step(name)
        return if skipped?(name)

        report(@chain, name)
        yield
      ensure
        @step = nil
      end

      #: (String name) -> bool
      def skipped?(name) = @skipped_steps.include?(name)

      # Ends a series of steps. Until then each one only replaces the last, which halves the messages.
      #: -> void
      def rest = report([], nil)

      # Once a file is loaded, whoever required it is at work again.
      #: [R] { -> R } -> (R | false)
      def requiring
        chain = @chain
        yield
      rescue KeptOut
        # The application goes on without the gem; another gem may not be able to.
        raise unless chain.empty?

        false
      ensure
        report(chain, @step) if watching? && !@chain.equal?(chain)
      end

      # The gems whose files were being loaded in these frames, outermost first, each with the file it was entered by.
      #: (Array[Thread::Backtrace::Location | Site::Frame] frames, ?String? next_file) -> Array[Hash[Symbol, String]]
      def chain_of(frames, next_file = nil)
        files = frames.select { |frame| Site.top_level?(frame.label) }.reverse.map(&:absolute_path) << next_file
        links = files.filter_map do |file|
          gem = @bundle.gem_of(file)
          { gem: gem.name, file: file } if gem && !gem.in_tree?
        end
        links.chunk_while { |outer, inner| outer[:gem] == inner[:gem] }.map(&:first)
      end

      private

      # A module of its own leaves `Kernel#require` to the gems that wrap it.
      #: (Symbol visibility) -> Module
      def require_hook(visibility)
        guard = self
        Module.new do
          define_method(:require) { |*features| guard.requiring { super(*features) } }
          __send__(visibility, :require)
        end
      end

      #: (String? path) -> void
      def entering(path)
        return unless path
        raise KeptOut, "it needs #{@bundle.gem_of(path)&.name}, which cannot be loaded" if @kept_out.include?(path.b)
        return unless watching? && @bundle.gem_of(path)&.name != @chain.last&.fetch(:gem)

        report(chain_of(Kernel.caller_locations, path), nil)
      end

      #: -> bool
      def watching? = @step.nil? && Thread.current.equal?(Thread.main) && Process.pid == @pid

      #: (Array[Hash[Symbol, String]] chain, String? step) -> void
      def report(chain, step)
        @chain = chain
        @step = step
        Channel.current.tell(:at_work, chain: chain, step: step)
      end
    end
  end
end

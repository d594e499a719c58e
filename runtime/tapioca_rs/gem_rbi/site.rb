# frozen_string_literal: true

require_relative "../opening_line"

module TapiocaRs
  module GemRbi
    # Where something was defined: in the file that was being loaded, which need not hold the `def` or the call.
    # A site is `[path, line]`.
    module Site
      NOWHERE = [nil, nil].freeze

      # A line of a backtrace that has only its text.
      Frame = Struct.new(:absolute_path, :label)
      FRAME_TEXT = /\A(.+):\d+:in [`'](.*)'\z/

      TOP_LEVEL_LABELS = ["<top (required)>", "<main>"].freeze

      # The nearest top level is nearly always this close, and a whole backtrace costs many times more.
      NEAR_FRAMES = 10

      # Labels are few and interned, so each is judged once.
      @loading_labels = Hash.new do |known, label|
        known[label] = label.nil? ? false : top_level?(label) || label.start_with?("block in <class:")
      end

      class << self
        # To be called from a hook. With `native: false`, what a native extension does by itself has no site.
        #: (?native: bool) -> [String?, Integer?]?
        def current(native: true)
          frames = Kernel.caller_locations(2, NEAR_FRAMES) || []
          return if !native && frames.first&.base_label == "require"

          among(frames) || (frames.size == NEAR_FRAMES && among(Kernel.caller_locations(2))) || NOWHERE
        end

        # The frame of a body that is just being opened already has the line of its first statement.
        #: (TracePoint event) -> [String?, Integer?]
        def opening(event)
          site = current
          body = Kernel.caller_locations(2, 1).first
          body.absolute_path && body.absolute_path == site.first ? [site.first, OpeningLine.of(event)] : site
        end

        #: (String? label) -> bool
        def top_level?(label) = TOP_LEVEL_LABELS.include?(label)

        # A backtrace that was set by hand has no locations.
        #: (Exception error) -> Array[Thread::Backtrace::Location | Frame]
        def frames_of(error)
          error.backtrace_locations ||
            Array(error.backtrace).filter_map { |line| FRAME_TEXT.match(line.to_s.scrub) { Frame.new(*_1.captures) } }
        end

        private

        #: (Array[Thread::Backtrace::Location] frames) -> [String?, Integer?]?
        def among(frames)
          # The frame of a string `eval` borrows its label, and is in no file.
          loading = frames.index { |frame| @loading_labels[frame.label] && frame.absolute_path }
          return unless loading

          path = frames[loading].absolute_path
          [path, frames[frames.index { |frame| frame.absolute_path == path }].lineno]
        end
      end
    end
  end
end

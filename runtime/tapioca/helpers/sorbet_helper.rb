# frozen_string_literal: true

require_relative "../../tapioca"
require_relative "../../tapioca_rs/sorbet"

module Tapioca
  # Runs the project's Sorbet.
  module SorbetHelper
    #: (*String args) -> TapiocaRs::Sorbet::Result
    def sorbet(*args) = TapiocaRs::Sorbet.run(sorbet_path, args)

    #: -> String
    def sorbet_path
      TapiocaRs::Sorbet.find ||
        raise(Error, "Cannot find Sorbet. Add `sorbet-static` to the Gemfile, or set TAPIOCA_SORBET_EXE to its path.")
    end

    # Yields the complaint if the source does not parse. Without Sorbet, the parser of tapioca-rs decides.
    #: (String source, rbi_mode: bool) { (String stderr) -> void } -> void
    def sorbet_syntax_check!(source, rbi_mode:)
      complaint = TapiocaRs::Sorbet.syntax_error(source, rbi: rbi_mode)
      yield complaint if complaint
    end

    #: (Symbol feature, ?version: Gem::Version?) -> bool
    def sorbet_supports?(feature, version: nil) # rubocop:disable Lint/UnusedMethodArgument
      raise "Unknown Sorbet feature `#{feature}`. No feature depends on Sorbet's version, so remove the check."
    end
  end
end

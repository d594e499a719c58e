# frozen_string_literal: true

module TapiocaRs
  # Under Tapioca these are loaded already, so compilers and applications use them without asking.
  module ExpectedLibraries
    NAMES = %w[
      date delegate digest erb fileutils forwardable json logger open3 ostruct pathname securerandom set shellwords
      singleton stringio tempfile time timeout tmpdir uri yaml
    ].freeze

    # Call it after `bundler/setup`, so that the bundle chooses the versions. Ruby's advice to add one of them to the
    # Gemfile is silenced, since the project may not use it.
    #: -> void
    def self.require_all
      verbose = $VERBOSE
      $VERBOSE = nil
      NAMES.each do |name|
        require name
      rescue LoadError
        next
      end
    ensure
      $VERBOSE = verbose
    end
  end
end

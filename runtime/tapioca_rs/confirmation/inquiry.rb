# frozen_string_literal: true

require_relative "../survey"
require_relative "constants"
require_relative "receiver"

module TapiocaRs
  # Answers the claims of `guard --confirm`. It calls none of the methods in question, and runs no `initialize`.
  module Confirmation
    UPHELD = { verdict: "upheld" }.freeze
    UNKNOWN = { verdict: "unknown" }.freeze

    # One batch of claims.
    class Inquiry
      #: (Hash[Symbol, untyped] request) -> void
      def initialize(request)
        @request = request
      end

      #: -> void
      def serve
        @request[:requires].each { |path| load_file(path) }
        build_lazy_parts
        @modules = Survey.modules
        Channel.current.tell(:answers, answers: @request[:claims].map { |claim| answer(claim) })
      end

      private

      #: (String path) -> void
      def load_file(path)
        require File.expand_path(path)
      rescue StandardError, ScriptError, SystemStackError, SystemExit => e
        raise Host::Failure, "Cannot load #{path}, which `--confirm-require` names:\n#{Host.describe(e)}"
      end

      # Rails leaves these until the first request. Only a view class brings the helpers together.
      #: -> void
      def build_lazy_parts
        return unless defined?(::Rails) && ::Rails.respond_to?(:application) && ::Rails.application

        attempt { ::Rails.application.try(:reload_routes_unless_loaded) }
        Confirmation.modules_named(%w[ActionController::Base ActionMailer::Base]).each do |base|
          base.descendants.each { |renderer| attempt { renderer.view_context_class } }
        end
      end

      #: (Hash[Symbol, untyped] claim) -> Hash[Symbol, untyped]
      def answer(claim)
        attempt { claim[:kind] == "constant" ? Constants.answer(claim[:nesting], claim[:path]) : answer_call(claim) } ||
          UNKNOWN
      end

      #: (Hash[Symbol, untyped] claim) -> Hash[Symbol, untyped]
      def answer_call(claim)
        answers = claim[:receivers].map { |receiver| Receiver.new(receiver, @modules).answer(claim) }
        answers.find { |answer| answer[:verdict] == "contradicted" } || (answers.include?(UNKNOWN) ? UNKNOWN : UPHELD)
      end

      #: [T] { -> T } -> T?
      def attempt
        yield
      rescue StandardError, ScriptError, SystemStackError, SystemExit
        nil
      end
    end

    class << self
      #: (Array[String] names) -> Array[Module]
      def modules_named(names) = names.filter_map { |name| module_named(name) }

      #: (String name) -> Module?
      def module_named(name)
        found = Reflection.constantize(name)
        found if Module === found
      end

      #: ([String, Integer]? location, ?Hash[Symbol, untyped]? declaration) -> Hash[Symbol, untyped]
      def contradicted(location, declaration = nil)
        path, number = location
        line = File.foreach(path, mode: "rb").first(number).last if path && number.positive? && File.file?(path)
        line = line&.force_encoding(Encoding::UTF_8)
        { verdict: "contradicted", definition: ([path, line.strip] if line&.valid_encoding?), declaration: }
      end
    end
  end
end

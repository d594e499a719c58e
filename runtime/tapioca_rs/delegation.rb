# frozen_string_literal: true

require_relative "reflection"
require_relative "typing"

module TapiocaRs
  # A method that Active Support's `delegate` defined.
  class Delegation
    Call = Struct.new(:names, :to, :prefix, :allow_nil, :location)
    ARGUMENTS = %i[methods to prefix allow_nil].freeze
    private_constant :Call, :ARGUMENTS

    @calls = {}.compare_by_identity

    class << self
      # `delegate` attributes its methods to its caller, so a wrapper would move them all into our file.
      #: -> void
      def watch
        return if @trace

        @trace = TracePoint.new(:call) { |event| note(event.self, event.binding, caller_locations(2, 1).first) }
        @trace.enable(target: Module.instance_method(:delegate))
      end

      # The classes, singleton classes and modules on which `delegate` was called.
      #: -> Array[Module]
      def owners = @calls.keys

      # Leaves out the methods that were removed or redefined since.
      #: (Module owner) -> Array[Delegation]
      def of(owner)
        all = @calls.fetch(owner, []).flat_map { |call| call.names.map { |name| new(owner, name.to_sym, call) } }
        all.reverse.uniq(&:name).select(&:current?)
      end

      private

      #: (Module owner, Binding frame, Thread::Backtrace::Location location) -> void
      def note(owner, frame, location)
        return unless ARGUMENTS.all? { |name| frame.local_variable_defined?(name) }

        (@calls[owner] ||= []) << Call.new(*ARGUMENTS.map { |name| frame.local_variable_get(name) }, location)
      end
    end

    #: Module
    attr_reader :owner

    # The method that is called on the target.
    #: Symbol
    attr_reader :message

    #: (Module owner, Symbol message, untyped call) -> void
    def initialize(owner, message, call)
      @owner = owner
      @message = message
      @call = call
    end

    #: -> String
    def name
      prefix = @call.prefix == true ? target : @call.prefix
      prefix ? "#{prefix}_#{message}" : message.to_s
    end

    # A module, or the name of a method, a constant or a variable.
    #: -> (Module | Symbol | String)
    def target = @call.to

    #: -> bool
    def allow_nil? = @call.allow_nil ? true : false

    # The file with the `delegate` call; nil for evaluated code.
    #: -> String?
    def file = @call.location.absolute_path

    #: -> bool
    def current?
      method = Typing::Builtins.own_method(owner, name.to_sym)
      method&.source_location&.first(2) == [@call.location.path, @call.location.lineno]
    end
  end
end

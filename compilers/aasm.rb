# frozen_string_literal: true

return unless defined?(AASM)

module Tapioca
  module Dsl
    module Compilers
      # Declares the state and event methods of AASM machines, and binds the blocks of AASM's DSL to the right classes.
      #
      # ```ruby
      # class Door
      #   include AASM
      #
      #   aasm do
      #     state :shut, :ajar
      #     event(:pull) { transitions from: :shut, to: :ajar }
      #   end
      # end
      # ```
      #
      # ```rbi
      # class Door
      #   sig { returns(T::Boolean) }
      #   def ajar?; end
      #
      #   sig { returns(T::Boolean) }
      #   def may_pull?; end
      #
      #   sig { params(opts: T.untyped, block: T.nilable(T.proc.void)).returns(T.untyped) }
      #   def pull!(*opts, &block); end
      #
      #   # ...
      #
      #   STATE_AJAR = T.let(T.unsafe(nil), Symbol)
      #   STATE_SHUT = T.let(T.unsafe(nil), Symbol)
      # end
      # ```
      class AASM < Compiler
        MACHINE_CALLBACKS = %w[
          after_all_events after_all_transactions after_all_transitions before_all_events before_all_transactions
          ensure_on_all_events error_on_all_events
        ].freeze
        EVENT_CALLBACKS = %w[
          after after_commit after_transaction before before_success before_transaction ensure error success
        ].freeze
        TRANSITION_CALLBACKS = {
          "after" => "T.untyped", "guard" => "T::Boolean", "on_transition" => "T.untyped", "success" => "T.untyped"
        }.freeze

        #: -> Array[Module]
        def self.gather_constants = all_modules.grep(::AASM::ClassMethods)

        #: -> void
        def decorate
          names = ::AASM::StateMachineStore.fetch(constant, true)&.machine_names || []
          machines = names.to_h { |name| [name, constant.aasm(name)] }
          return if machines.values.all? { |machine| machine.states.empty? }

          root.create_path(constant) do |model|
            machines.each { |name, machine| declare_machine(model, name, machine) }
            declare_dsl(model)
          end
        end

        private

        #: (RBI::Scope model, String name, untyped machine) -> void
        def declare_machine(model, name, machine)
          namespace = machine.state_machine.config.namespace
          namespace = name if namespace == true
          machine.states.each { |state| declare_state(model, namespace ? "#{namespace}_#{state.name}" : state.name) }
          machine.events.each { |event| declare_event(model, event.name, namespace) }
        end

        #: (RBI::Scope model, String | Symbol name) -> void
        def declare_state(model, name)
          model.create_constant("STATE_#{name.upcase}", value: "T.let(T.unsafe(nil), Symbol)")
          model.create_method("#{name}?", return_type: "T::Boolean")
        end

        # Before version 6, a namespace adds aliases; from then on it replaces the plain names.
        #: (RBI::Scope model, Symbol event, untyped namespace) -> void
        def declare_event(model, event, namespace)
          names = namespace ? ["#{event}_#{namespace}"] : []
          names.unshift(event.to_s) unless namespace && ::AASM::VERSION.to_i >= 6
          parameters = [
            create_rest_param("opts", type: "T.untyped"), create_block_param("block", type: "T.nilable(T.proc.void)")
          ]
          triggers = names.flat_map { |name| [name, "#{name}!"] } << "#{names.first}_without_validation!"
          triggers.each { |name| model.create_method(name, parameters:) }
          names.each { |name| model.create_method("may_#{name}?", return_type: "T::Boolean") }
        end

        #: (RBI::Scope model) -> void
        def declare_dsl(model)
          parameters = [create_rest_param("args", type: "T.untyped"), optional_block("PrivateAASMMachine")]
          model.create_method("aasm", parameters:, return_type: "PrivateAASMMachine", class_method: true)
          model.create_class("PrivateAASMMachine", superclass_name: "AASM::Base") do |machine|
            declare_machine_dsl(machine)
            declare_event_dsl(machine.create_class("PrivateAASMEvent", superclass_name: "AASM::Core::Event"))
            machine.create_class("PrivateAASMTransition", superclass_name: "AASM::Core::Transition") do |transition|
              TRANSITION_CALLBACKS.each do |name, return_type|
                transition.create_method(name, parameters: [callback_block], return_type:)
              end
            end
          end
        end

        #: (RBI::Scope machine) -> void
        def declare_machine_dsl(machine)
          parameters = [
            create_param("name", type: "T.untyped"),
            create_opt_param("options", type: "T.untyped", default: "nil"),
            create_block_param("block", type: "T.proc.bind(PrivateAASMEvent).void")
          ]
          machine.create_method("event", parameters:)

          callbacks = create_rest_param("callbacks", type: "T.any(String, Symbol, T::Class[T.anything], Proc)")
          block = optional_block(name_of(constant))
          MACHINE_CALLBACKS.each { |name| machine.create_method(name, parameters: [callbacks, block]) }
        end

        #: (RBI::Scope event) -> void
        def declare_event_dsl(event)
          definitions = create_opt_param("definitions", type: "T.untyped", default: "nil")
          event.create_method("transitions", parameters: [definitions, optional_block("PrivateAASMTransition")])

          symbol = create_opt_param("symbol", type: "T.nilable(Symbol)", default: "nil")
          EVENT_CALLBACKS.each { |name| event.create_method(name, parameters: [symbol, callback_block]) }
        end

        #: (String receiver) -> RBI::TypedParam
        def optional_block(receiver) = create_block_param("block", type: "T.nilable(T.proc.bind(#{receiver}).void)")

        #: -> RBI::TypedParam
        def callback_block
          create_block_param("block", type: "T.nilable(T.proc.bind(#{name_of(constant)}).params(opts: T.untyped).void)")
        end
      end
    end
  end
end

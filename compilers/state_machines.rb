# frozen_string_literal: true

return unless defined?(StateMachines)

module Tapioca
  module Dsl
    module Compilers
      # Declares the methods that the `state_machines` gem adds for each machine, state and event.
      #
      # ```ruby
      # class Lamp
      #   state_machine :power, initial: :off do
      #     event(:light) { transition off: :on }
      #   end
      # end
      # ```
      #
      # ```rbi
      # class Lamp
      #   include StateMachineInstanceHelperModule
      #   extend StateMachineClassHelperModule
      #
      #   module StateMachineClassHelperModule
      #     sig { params(state: T.any(String, Symbol)).returns(String) }
      #     def human_power_name(state); end
      #
      #     # ...
      #   end
      #
      #   module StateMachineInstanceHelperModule
      #     sig { params(args: T.untyped).returns(T::Boolean) }
      #     def light(*args); end
      #
      #     sig { returns(T::Boolean) }
      #     def on?; end
      #
      #     # ...
      #   end
      # end
      # ```
      class StateMachines < Compiler
        NAME = "T.any(String, Symbol)"
        TRANSITION = "::StateMachines::Transition"

        #: -> Array[Module]
        def self.gather_constants = all_classes.select { |klass| ::StateMachines::InstanceMethods > klass }

        #: -> void
        def decorate
          machines = constant.state_machines.values
          return if machines.empty?

          root.create_path(constant) do |owner|
            instance_side = owner.create_module("StateMachineInstanceHelperModule")
            class_side = owner.create_module("StateMachineClassHelperModule")
            machines.each do |machine|
              declare_instance_helpers(instance_side, machine)
              declare_class_helpers(class_side, machine)
            end
            instance_side.create_method("changed_for_autosave?", return_type: "T::Boolean") if active_record?(machines)
            owner.create_include("StateMachineInstanceHelperModule")
            owner.create_extend("StateMachineClassHelperModule")
          end
        end

        private

        #: (Array[untyped] machines) -> bool
        def active_record?(machines)
          return false unless defined?(::StateMachines::Integrations::ActiveRecord)

          machines.any?(::StateMachines::Integrations::ActiveRecord)
        end

        #: (RBI::Scope scope, untyped machine) -> void
        def declare_instance_helpers(scope, machine)
          declare_attribute(scope, machine)
          declare_queries(scope, machine.name)
          declare_pending_event(scope, machine.name) if machine.action
          machine.states.select(&:name).each do |state|
            scope.create_method("#{state.qualified_name}?", return_type: "T::Boolean")
          end
          machine.events.each { |event| declare_event(scope, event.qualified_name) }
        end

        #: (RBI::Scope scope, untyped machine) -> void
        def declare_attribute(scope, machine)
          classes = machine.states.map { |state| name_of(class_of(state.value)) || "T.untyped" }.uniq
          type = classes.size > 1 ? "T.any(#{classes.join(", ")})" : classes.fetch(0, "T.untyped")
          name = machine.attribute.to_s
          scope.create_method(name, return_type: type) if generated?(name)
          declare_writer(scope, name, type) if generated?("#{name}=")
        end

        #: (String name) -> bool
        def generated?(name)
          constant.method_defined?(name) && constant.instance_method(name).owner.is_a?(::StateMachines::HelperModule)
        end

        #: (RBI::Scope scope, Symbol name) -> void
        def declare_queries(scope, name)
          scope.create_method("#{name}?", parameters: [create_param("state", type: NAME)], return_type: "T::Boolean")
          scope.create_method("#{name}_name", return_type: NAME)
          scope.create_method("human_#{name}_name", return_type: "String")
          scope.create_method("#{name}_events", parameters: [args], return_type: "T::Array[#{NAME}]")
          scope.create_method("#{name}_transitions", parameters: [args], return_type: "T::Array[#{TRANSITION}]")
          scope.create_method("#{name}_paths", parameters: [args], return_type: "T::Array[#{TRANSITION}]")
          event = create_param("event", type: NAME)
          scope.create_method("fire_#{name}_event", parameters: [event, args], return_type: "T::Boolean")
        end

        # The event that the machine's action, such as `save`, is to fire.
        #: (RBI::Scope scope, Symbol name) -> void
        def declare_pending_event(scope, name)
          scope.create_method("#{name}_event", return_type: "T.nilable(Symbol)")
          declare_writer(scope, "#{name}_event", NAME)
          scope.create_method("#{name}_event_transition", return_type: "T.nilable(#{TRANSITION})")
          declare_writer(scope, "#{name}_event_transition", TRANSITION)
        end

        #: (RBI::Scope scope, Symbol name) -> void
        def declare_event(scope, name)
          scope.create_method("can_#{name}?", return_type: "T::Boolean")
          scope.create_method(name.to_s, parameters: [args], return_type: "T::Boolean")
          scope.create_method("#{name}!", parameters: [args], return_type: "T::Boolean")
          scope.create_method("#{name}_transition", parameters: [args], return_type: "T.nilable(#{TRANSITION})")
        end

        #: (RBI::Scope scope, untyped machine) -> void
        def declare_class_helpers(scope, machine)
          { "human_#{machine.name}_name" => "state", "human_#{machine.name}_event_name" => "event" }.each do |name, key|
            scope.create_method(name, parameters: [create_param(key, type: NAME)], return_type: "String")
          end
          helpers = machine.instance_variable_get(:@helper_modules).fetch(:class)
          helpers.instance_methods(false).grep(/\Awith(?:out)?_/).each do |name|
            scope.create_method(name.to_s, parameters: [create_rest_param("states", type: NAME)])
          end
        end

        #: (RBI::Scope scope, String attribute, String type) -> void
        def declare_writer(scope, attribute, type)
          scope.create_method("#{attribute}=", parameters: [create_param("value", type:)], return_type: type)
        end

        #: -> RBI::TypedParam
        def args = create_rest_param("args", type: "T.untyped")
      end
    end
  end
end

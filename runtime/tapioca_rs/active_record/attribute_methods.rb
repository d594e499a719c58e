# frozen_string_literal: true

require "tapioca/helpers/rbi_helper"
require "tapioca_rs/active_record/overloads"

module TapiocaRs
  module ActiveRecordSupport
    # The reader, writer, predicate and change-tracking methods that Rails defines for one attribute.
    module AttributeMethods
      extend Overloads

      UNTYPED = Overloads::UNTYPED

      # By what they return.
      NAMES = {
        value: %w[%s],
        assigned: ["%s="],
        boolean: ["%s?", "%s_came_from_user?"],
        earlier_value: %w[%s_was %s_previously_was %s_before_last_save %s_in_database],
        change: %w[%s_change %s_previous_change %s_change_to_be_saved saved_change_to_%s],
        changed: %w[%s_changed? %s_previously_changed? saved_change_to_%s? will_save_change_to_%s?],
        nothing: %w[%s_will_change! restore_%s!],
        raw: %w[%s_before_type_cast]
      }.freeze
      CHANGED = shape("from: T.unsafe(nil), to: T.unsafe(nil)", overload("T::Boolean", from: UNTYPED, to: UNTYPED))

      # Models have many attributes, of few types and with few names.
      @shapes = {}
      @names = {}

      class << self
        # The types are the getter's and the setter's.
        #: (RBI::Scope, String, [String, String], ?only: Array[String]?) -> void
        def declare_all(scope, attribute, types, only: nil)
          shapes = @shapes[types] ||= shapes(*types)
          (@names[attribute] ||= names(attribute)).each do |name, kind|
            scope << RBI::ShapedMethod.new(name, shapes[kind]) if only.nil? || only.include?(name)
          end
        end

        private

        # The kind of each method, by its name. A column `1st` has a `restore_1st!`, but no reader.
        #: (String) -> Hash[String, Symbol]
        def names(attribute)
          pairs = NAMES.flat_map { |kind, templates| templates.map { |template| [format(template, attribute), kind] } }
          pairs.to_h.select { |name, _kind| Syntax.method_name?(name) }
        end

        #: (String, String) -> Hash[Symbol, RBI::Shape]
        def shapes(getter, setter)
          {
            value: reader(getter),
            assigned: shape("value", overload(setter, value: setter)),
            boolean: reader("T::Boolean"),
            earlier_value: reader(Tapioca::RBIHelper.as_nilable_type(getter)),
            change: reader("T.nilable([#{getter}, #{getter}])"),
            changed: CHANGED,
            nothing: reader("void"),
            raw: reader(UNTYPED)
          }
        end
      end
    end
  end
end

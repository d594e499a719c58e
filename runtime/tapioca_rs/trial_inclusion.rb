# frozen_string_literal: true

module TapiocaRs
  # Includes a module into a scratch class, to see what its hooks do to the classes that include it.
  class TrialInclusion
    include Reflection

    #: (Module mod) -> void
    def initialize(mod)
      @mod = mod
      @singleton_additions = {}.compare_by_identity
      @class_methods = []
      @instance_methods = []
    end

    #: -> void
    def run = scratch_class.include(@mod)

    # The other modules that were included, in the order in which that finished.
    #: -> Array[Module]
    def included_modules = without(@singleton_additions.keys, [@mod]).grep(Module)

    #: -> Array[Module]
    def class_method_modules
      added = @singleton_additions.fetch(@mod, [])
      implied = added.flat_map { |mixin| without(ancestors_of(mixin), [mixin]) }
      without(added, implied << @mod).reverse
    end

    # The methods that `class_attribute` calls would define, or nil if there were no such calls.
    #: -> Hash[Symbol, Array[String]]?
    def attribute_methods
      { class_methods: @class_methods, instance_methods: @instance_methods } unless @class_methods.empty?
    end

    # An exception ends only the inclusion in which it is raised.
    #: (Class scratch, Module mixin) { -> untyped } -> untyped
    def note_inclusion(scratch, mixin)
      before = ancestors_of(singleton_class_of(scratch))
      result = yield
      @singleton_additions[mixin] = without(ancestors_of(singleton_class_of(scratch)), before)
      result
    rescue Exception # rubocop:disable Lint/RescueException -- a hook may raise anything
      nil
    end

    #: (Array[untyped] names, Hash[Symbol, untyped] options) -> void
    def note_attributes(names, options)
      accessor = options.fetch(:instance_accessor, true)
      suffixes = options.fetch(:instance_predicate, true) ? ["", "?"] : [""]
      names.each do |name|
        readers = suffixes.map { |suffix| "#{name}#{suffix}" }
        @class_methods.push(*readers, "#{name}=")
        @instance_methods.concat(readers) if options.fetch(:instance_reader, accessor)
        @instance_methods << "#{name}=" if options.fetch(:instance_writer, accessor)
      end
    end

    private

    #: -> Class
    def scratch_class
      trial = self
      scratch = Class.new
      [scratch, scratch.singleton_class].each { |side| side.define_method(:method_missing) { |*| nil } }
      scratch.define_singleton_method(:include) { |mixin| trial.note_inclusion(self, mixin) { super(mixin) } }
      scratch.define_singleton_method(:class_attribute) do |*names, **options|
        trial.note_attributes(names, options)
        super(*names, **options) if defined?(super)
      end
      scratch
    end
  end
end

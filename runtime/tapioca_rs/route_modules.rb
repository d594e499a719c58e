# frozen_string_literal: true

module TapiocaRs
  # The anonymous modules that hold a Rails application's route helpers, and the names that RBIs give them.
  class RouteModules
    MOUNTED = "GeneratedMountedHelpers"

    # The class of the engine behind each named mount, for the engines that have helpers.
    #: Hash[String, Class]
    attr_reader :mounts

    # Rails's module of mount proxies has a name already, and is shared by all applications, so an empty module
    # stands for it. There is none without mounts.
    #: Module?
    attr_reader :mounted_stand_in

    #: (untyped application) -> void
    def initialize(application)
      # Rails 8 draws routes on first use.
      reloader = application.routes_reloader
      reloader.execute_unless_loaded if reloader.respond_to?(:execute_unless_loaded)

      @application = application
      @engines = application.railties.grep(::Rails::Engine).select { |engine| helpers?(engine) }
      @mounts = application.routes.routes.filter_map { |route| mount_of(route) }.to_h
      @mounted_stand_in = Module.new unless @mounts.empty?
    end

    #: -> void
    def assign_names
      define(Object, modules_of(@application))
      @engines.each { |engine| define(engine.class, modules_of(engine)) }
      define(Object, { MOUNTED => @mounted_stand_in }) if @mounted_stand_in
    end

    # The modules of `_url` and `_path` methods.
    #: -> Array[Module]
    def helper_modules = @helper_modules ||= [@application, *@engines].flat_map { |owner| modules_of(owner).values }

    # What a class may mix in from the application, by the name in RBIs.
    #: -> Hash[String, Module]
    def application_mixins
      mixins = modules_of(@application)
      @mounted_stand_in ? mixins.merge(MOUNTED => @application.routes.mounted_helpers) : mixins
    end

    #: -> Hash[String, Module]
    def engine_mixins
      @engines.flat_map { |engine| modules_of(engine).map { |name, mod| ["#{engine.class.name}::#{name}", mod] } }.to_h
    end

    private

    #: (untyped engine) -> Hash[String, Module]
    def modules_of(engine)
      named = engine.routes.named_routes
      {
        "GeneratedUrlHelpersModule" => named.url_helpers_module,
        "GeneratedPathHelpersModule" => named.path_helpers_module
      }
    end

    #: (untyped engine) -> bool
    def helpers?(engine)
      !engine.class.name.nil? && modules_of(engine).values.any? { |mod| mod.instance_methods(false).any? }
    end

    #: (untyped route) -> [String, Class]?
    def mount_of(route)
      return unless route.name

      target = route.app
      target = target.app while target.is_a?(::ActionDispatch::Routing::Mapper::Constraints)
      [route.name.to_s, target] if @engines.map(&:class).include?(target)
    end

    #: (Module namespace, Hash[String, Module] modules) -> void
    def define(namespace, modules)
      modules.each { |name, mod| namespace.const_set(name, mod) unless namespace.const_defined?(name, false) }
    end
  end
end

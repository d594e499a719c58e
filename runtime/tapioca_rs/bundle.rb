# frozen_string_literal: true

require_relative "bundled_gem"

module TapiocaRs
  # The project's bundle, as Bundler resolved it for this Ruby.
  class Bundle
    #: -> Bundle
    def self.activate
      require "bundler"
      Bundler.ui.silence { Bundler.setup }
      new
    rescue LoadError => e
      raise Host::Failure, "Cannot load Bundler (#{e.message}).\nInstall it with `gem install bundler`."
    rescue Bundler::BundlerError, Gem::Exception => e
      raise Host::Failure, "Cannot set up the bundle of #{ENV.fetch("BUNDLE_GEMFILE", "this project")}:\n" \
                           "#{e.message.strip}\nRun `bundle install`, then try again."
    end

    #: Array[BundledGem]
    attr_reader :gems

    #: -> void
    def initialize
      @definition = Bundler.definition
      @gems = @definition.specs.map { |spec| BundledGem.new(spec) }
      @by_name = @gems.to_h { |gem| [gem.name, gem] }
      @owners = {}
    end

    #: (String name) -> BundledGem?
    def [](name) = @by_name[name]

    # The gem that holds a file: the innermost, when the root of one lies in another.
    #: (String? path) -> BundledGem?
    def gem_of(path)
      return unless path

      @owners.fetch(path) { @owners[path] = nearest_gem(BundledGem.real_path(path)) }
    end

    #: -> Array[Bundler::Dependency]
    def dependencies = @definition.dependencies

    #: -> void
    def require_all = Bundler.require(*@definition.groups)

    # What tapioca-rs needs to know to tell which gems get an RBI.
    #: -> Hash[Symbol, untyped]
    def facts = { direct: dependencies.map(&:name), gems: @gems.map(&:facts) }

    private

    #: (String path) -> BundledGem?
    def nearest_gem(path)
      @by_place ||= @gems.flat_map { |gem| (gem.default_files || [gem.root]).map { |place| [place, gem] } }.to_h
      path = File.dirname(path) until @by_place.key?(path) || File.dirname(path) == path
      @by_place[path]
    end
  end
end

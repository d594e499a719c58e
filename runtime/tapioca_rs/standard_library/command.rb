# frozen_string_literal: true

require_relative "inventory"
require_relative "libraries"
require_relative "module_text"
require_relative "signatures"

module TapiocaRs
  module StandardLibrary
    # Describes this Ruby's core and standard library as RBI files, for a project that has no Sorbet.
    class Command
      HEADER = "# typed: __STDLIB_INTERNAL\n\n"
      # Only a program that has `__END__` defines it.
      PROGRAM_DATA = { "program_data.rbi" => "#{HEADER}DATA = T.let(T.unsafe(nil), ::File)\n" }.freeze

      #: (Hash[Symbol, untyped] _request) -> void
      def initialize(_request)
        $VERBOSE = nil
        [$stdout, $stderr].each { |stream| stream.reopen(File::NULL, "w") }
      end

      #: -> void
      def run
        Libraries.load
        inventory = Inventory.new
        # Read before `rbs` is loaded, so that nothing of that gem shows.
        modules = inventory.names.keys.map { |mod| ModuleText.new(mod, inventory) }
        signatures = Signatures.new(inventory)
        files = modules.group_by { |mod| "#{mod.name[/\w+/].downcase}.rbi" }.transform_values do |group|
          HEADER + group.map { |mod| mod.render(signatures) }.join("\n")
        end
        Channel.current.tell(:files, files: files.merge(PROGRAM_DATA))
      end
    end
  end
end

# frozen_string_literal: true

module TapiocaRs
  module Inputs
    # Notes the code that is loaded or looked for, and every folder that is ever on the load path.
    module Code
      EXTENSIONS = ["", ".rb", ".so", ".bundle"].freeze

      class << self
        #: -> void
        def start
          @load_path = []
          @features = []
          TracePoint.trace(:script_compiled) { |event| compiled(event.instruction_sequence) unless event.eval_script }
          TracePoint.trace(:raise) { |event| raised(event.raised_exception) if ScriptError === event.raised_exception }
          Wrappers.before($LOAD_PATH.singleton_class, [:resolve_feature_path]) { |name,| sought(File.path(name)) }
          look_around
        end

        # Native extensions, and what Ruby loaded as it started, show only among the loaded features.
        #: -> void
        def look_around
          note_load_path
          return if @features == $LOADED_FEATURES

          known = @features
          @features = $LOADED_FEATURES.dup
          added = @features.first(known.size) == known ? @features.drop(known.size) : @features
          added.each { |feature| Inputs.code(feature) if String === feature && feature.start_with?("/") }
          note_libraries if added.any? { |feature| feature.to_s.end_with?(".so") }
        end

        private

        # The system's libraries that native extensions have brought in. Only Linux tells.
        #: -> void
        def note_libraries
          File.binread("/proc/self/maps").scan(%r{ (/.+\.so[.\d]*)$}n).uniq.each do |path,|
            Inputs.read(path.force_encoding(Encoding::UTF_8))
          end
        rescue SystemCallError
          nil
        end

        #: (RubyVM::InstructionSequence iseq) -> void
        def compiled(iseq)
          note_load_path
          Inputs.code(iseq.path)
          Outside.compiled(iseq)
        end

        #: (ScriptError error) -> void
        def raised(error)
          case error
          when LoadError then not_loaded(error)
          when SyntaxError then Inputs.code(error.respond_to?(:path) ? error.path : error.message.b[/\A(.+?):\d+:/n, 1])
          end
        end

        #: (LoadError error) -> void
        def not_loaded(error)
          return sought(File.path(error.path)) if error.path

          # The linker's messages end so. What would mend them lies in the system's libraries.
          Inputs.doubt("a native extension could not be linked") if error.message.b.match?(/ - .+\.(so|bundle)\z/n)
        end

        # `load` also looks in the working directory.
        #: (String name) -> void
        def sought(name)
          note_load_path
          Inputs.once(:feature, name)
          places = name.include?("../") ? [".", *@load_path] : ["."]
          places.product(EXTENSIONS) { |place, extension| Inputs.read(File.expand_path("#{name}#{extension}", place)) }
        rescue ArgumentError
          nil
        end

        #: -> void
        def note_load_path
          return if @load_path == $LOAD_PATH

          @load_path = $LOAD_PATH.dup
          @load_path.filter_map { |folder| Inputs.absolute(folder) }.each { |folder| Inputs.once(:folder, folder) }
        end
      end
    end
  end
end

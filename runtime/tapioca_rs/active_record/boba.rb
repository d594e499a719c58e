# frozen_string_literal: true

module TapiocaRs
  module ActiveRecordSupport
    # The boba gem has two compilers under the names of our persisted ones, built on private parts of Tapioca's.
    # Ours take their place, and its other compilers run as they are.
    module Boba
      class << self
        #: -> bool
        def bundled? = Gem.loaded_specs.key?("boba")

        # Marks the gem's file as loaded, so that no kind of `require` runs it.
        #: (String) -> void
        def stand_in_for(feature)
          return unless bundled?

          Gem.loaded_specs.fetch("boba").full_require_paths.each do |folder|
            file = File.join(folder, "#{feature}.rb")
            $LOADED_FEATURES.concat([file] | [File.realpath(file)]) if File.file?(file)
          end
        end
      end
    end
  end
end

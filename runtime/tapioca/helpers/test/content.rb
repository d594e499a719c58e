# frozen_string_literal: true

require "fileutils"
require "tmpdir"

module Tapioca
  module Helpers
    module Test
      # Gives each test a temporary folder to write source files in.
      module Content
        #: -> void
        def teardown
          super
        ensure
          remove_tmp_path
        end

        #: (*String parts) -> String
        def tmp_path(*parts) = File.join(@tmp_path ||= Dir.mktmpdir("tapioca-rs-test-"), *parts)

        #: -> void
        def remove_tmp_path
          FileUtils.rm_rf(@tmp_path) if @tmp_path
          @tmp_path = nil
        end

        # Returns the file's path.
        #: (String name, String content) -> String
        def add_content_file(name, content)
          path = tmp_path("lib", name)
          raise ArgumentError, "This test has already added `#{name}`. Choose another name." if File.exist?(path)

          FileUtils.mkdir_p(File.dirname(path))
          File.write(path, content)
          path
        end

        #: (String name, String content, ?require_file: bool) -> String
        def add_ruby_file(name, content, require_file: true)
          add_content_file(name, content).tap { |path| require path if require_file }
        end
      end
    end
  end
end

# frozen_string_literal: true

require "rbconfig"
require "tempfile"

module TapiocaRs
  # Runs one Minitest test in another process, and brings its result back.
  module TestProcess
    class << self
      # Whether this is that other process.
      #: -> bool
      def inside? = @inside || false

      #: (Minitest::Test test) -> Minitest::Result
      def in_fork(test)
        collect(test) { |result_path| fork { run_and_exit(test, result_path) } }
      end

      # The new Ruby loads the test's file and nothing else, so that file has to require its own helper.
      #: (Minitest::Test test) -> Minitest::Result
      def in_new_ruby(test)
        environment = { "RUBYLIB" => $LOAD_PATH.join(File::PATH_SEPARATOR) }
        ruby = [RbConfig.ruby, "-r", __FILE__, "-e", "TapiocaRs::TestProcess.load_and_run(*ARGV.slice!(0..))", "--"]
        collect(test) do |result_path|
          Process.spawn(environment, *ruby, result_path, test.class.name, test.name.to_s, *files_of(test))
        end
      end

      #: (String result_path, String class_name, String test_name, *String files) -> bot
      def load_and_run(result_path, class_name, test_name, *files)
        @inside = true
        files.each { |file| require file }
        klass = Minitest::Runnable.runnables.find { _1.name == class_name && _1.method_defined?(test_name) }
        abort "Cannot find #{class_name}##{test_name} in #{files.join(" or ")}." unless klass

        run_and_exit(klass.new(test_name), result_path)
      end

      private

      # The class's file and the method's, which differ for an inherited test. A `describe` class has no constant.
      #: (Minitest::Test test) -> Array[String]
      def files_of(test)
        constant = Module.instance_method(:name).bind_call(test.class)
        places = [constant && Object.const_source_location(constant), test.method(test.name).source_location]
        places.compact.map { |file, _line| File.expand_path(file) }.uniq
      end

      # A file rather than a pipe, which a process that the test leaves running would hold open.
      #: (Minitest::Test test) { (String result_path) -> Integer } -> Minitest::Result
      def collect(test)
        Tempfile.create("tapioca-rs-result-") do |file|
          _, status = Process.wait2(yield(file.path))
          document = File.binread(file.path)
          next failed(test, "The test's process ended without a result (#{status}).") if document.empty?

          Marshal.load(document) # rubocop:disable Security/MarshalLoad
        end
      end

      # Skips the `at_exit` hooks, one of which would run the whole suite.
      #: (Minitest::Test test, String result_path) -> bot
      def run_and_exit(test, result_path)
        @inside = true
        result = test.run
        result.failures.map! { |failure| portable(failure) }
        File.binwrite(result_path, Marshal.dump(result))
      rescue Exception => e # rubocop:disable Lint/RescueException
        warn e.full_message
      ensure
        [$stdout, $stderr].each { |stream| stream.flush unless stream.closed? }
        Process.exit!(0)
      end

      # An error may be of a class, or refer to objects, that only the test's process has.
      #: (Minitest::Assertion failure) -> Minitest::Assertion
      def portable(failure)
        if failure.is_a?(Minitest::UnexpectedError)
          error = failure.error
          Minitest::UnexpectedError.new(copy(error, RuntimeError, "#{error.class}: #{error.message}"))
        else
          copy(failure, failure.is_a?(Minitest::Skip) ? Minitest::Skip : Minitest::Assertion, failure.message)
        end
      end

      #: (Exception error, Class klass, String message) -> Exception
      def copy(error, klass, message) = klass.new(String.new(message)).tap { _1.set_backtrace(error.backtrace) }

      #: (Minitest::Test test, String message) -> Minitest::Result
      def failed(test, message)
        test.time = 0
        test.failures << Minitest::UnexpectedError.new(RuntimeError.new(message).tap { _1.set_backtrace([]) })
        Minitest::Result.from(test)
      end
    end
  end
end

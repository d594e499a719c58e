# frozen_string_literal: true

module TapiocaRs
  # Finds and runs the project's Sorbet on behalf of compilers.
  module Sorbet
    Result = Struct.new(:out, :err, :status, :exit_code)

    # Linux refuses a single argument of more than 128 KiB.
    LONGEST_INLINE_SOURCE = 100_000

    class << self
      #: -> String?
      def find
        configured = ENV.fetch("TAPIOCA_SORBET_EXE", "")
        return configured unless configured.empty?

        bundled = Gem::Specification.find_all_by_name("sorbet-static").map { "#{_1.full_gem_path}/libexec/sorbet" }
        on_path = ENV.fetch("PATH", "").split(File::PATH_SEPARATOR).map { |folder| File.join(folder, "srb") }
        (bundled + on_path).find { |path| File.file?(path) && File.executable?(path) }
      end

      # The arguments are words of a shell command, since compilers pass them already quoted.
      #: (String path, Array[String] arguments) -> Result
      def run(path, arguments)
        capture("sh", "-c", ['"$0" "$@"', *arguments].join(" "), *command(path))
      end

      #: (String source, rbi: bool) -> String?
      def syntax_error(source, rbi:)
        path = find
        return RbiBridge::Service.syntax_error(source) if path.nil? || source.bytesize > LONGEST_INLINE_SOURCE

        result = capture(*command(path), "--no-config", "--stop-after=parser", rbi ? "--e-rbi" : "-e", source)
        result.err unless result.status
      end

      private

      #: (String path) -> Array[String]
      def command(path) = File.basename(path) == "srb" ? [path, "tc"] : [path]

      #: (*String words) -> Result
      def capture(*words)
        IO.pipe do |reader, writer|
          errors = Thread.new { reader.read }
          begin
            out = IO.popen(words, err: writer, &:read)
          ensure
            writer.close
            errors.join
          end
          status = Process.last_status
          Result.new(out, errors.value, status.success? || false, status.exitstatus)
        end
      end
    end
  end
end

# frozen_string_literal: true

require "minitest/autorun"
require "tmpdir"
require_relative "../../../runtime/tapioca_rs/typing"

# Installing a library changes Ruby for good, so each test runs in a fork: once for each library.
class TypingCase < Minitest::Test
  Typing = TapiocaRs::Typing
  NO_COMMENTS = { sigs: [], scopes: [], aliases: [] }.freeze
  REAL_LIBRARY = $LOAD_PATH.resolve_feature_path("sorbet-runtime") || Gem.find_files("sorbet-runtime").first

  def self.check(title, &body)
    { "stand-in" => false, "sorbet-runtime" => true }.each do |library, real|
      define_method("test_#{title} (#{library})") do
        skip "sorbet-runtime is not installed" if real && !REAL_LIBRARY
        Typing.install(real:)
        instance_exec(real, &body)
      end
    end
  end

  def run
    IO.pipe(binmode: true) do |reader, writer|
      pid = fork do
        writer.write(Marshal.dump(super))
        exit!
      end
      writer.close
      Marshal.load(reader.read).tap { Process.wait(pid) } # rubocop:disable Security/MarshalLoad
    end
  end

  private

  # Loads `source` as a file, with the translation of its RBS comments applied as the host does.
  def load_source(source, **translation)
    Dir.mktmpdir do |directory|
      path = File.join(directory, "source.rb")
      File.write(path, source)
      compiled = TracePoint.new(:script_compiled) do |event|
        next unless event.instruction_sequence.path == path && !event.eval_script

        Typing::RbsComments.apply(event.instruction_sequence, path, NO_COMMENTS.merge(translation))
      end
      compiled.enable { load path }
    end
  end

  def description(mod, name)
    signature = Typing.signature_of(Module.instance_method(:instance_method).bind_call(mod, name))
    signature && Typing.describe(signature)
  end

  def returns(mod, name) = description(mod, name)&.fetch(:returns)
end

# typed: true

# DO NOT EDIT MANUALLY in a project: `tapioca-rs api-rbi` writes this file.
# The helpers for testing a DSL compiler.

module Tapioca::Helpers::Test::DslCompiler
  include Tapioca::Helpers::Test::Isolation
  include Tapioca::Helpers::Test::Content
  include Tapioca::Helpers::Test::Template

  class CompilerContext
    sig { returns(T.class_of(Tapioca::Dsl::Compiler)) }
    attr_reader :compiler_class
  end

  sig { params(compiler_class: T.class_of(Tapioca::Dsl::Compiler)).void }
  def use_dsl_compiler(compiler_class); end

  sig { params(compiler_classes: T.class_of(Tapioca::Dsl::Compiler)).void }
  def activate_other_dsl_compilers(*compiler_classes); end

  sig do
    params(
      constant_name: T.any(Symbol, String),
      compiler_options: T::Hash[T.any(Symbol, String), T.untyped]
    ).returns(String)
  end
  def rbi_for(constant_name, compiler_options: {}); end

  sig { returns(T::Array[String]) }
  def gathered_constants; end

  sig { returns(T::Array[String]) }
  def generated_errors; end

  sig { returns(CompilerContext) }
  def context; end
end

module Tapioca::Helpers::Test::Content
  sig { void }
  def teardown; end

  sig { params(parts: String).returns(String) }
  def tmp_path(*parts); end

  sig { void }
  def remove_tmp_path; end

  sig { params(name: String, content: String).returns(String) }
  def add_content_file(name, content); end

  sig { params(name: String, content: String, require_file: T::Boolean).returns(String) }
  def add_ruby_file(name, content, require_file: true); end
end

module Tapioca::Helpers::Test::Template
  sig { params(selector: String).returns(T::Boolean) }
  def ruby_version(selector); end

  sig { params(selector: String).returns(T::Boolean) }
  def rails_version(selector); end

  sig { params(src: String, trim_mode: T.nilable(String)).returns(String) }
  def template(src, trim_mode: ">"); end

  sig { params(text: String, indent: Integer).returns(String) }
  def indented(text, indent); end
end

module Tapioca::Helpers::Test::Isolation
  sig { returns(T::Boolean) }
  def self.forking_env?; end

  sig { returns(T.untyped) }
  def run; end
end

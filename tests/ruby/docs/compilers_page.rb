# frozen_string_literal: true

# Makes docs/compilers.md from the comment above each class of compilers/.
class CompilersPage
  ROOT = File.expand_path("../../..", __dir__)
  PATH = File.join(ROOT, "docs/compilers.md")
  HEADER = /(?<comment>(?:^ *#.*\n)*) *class (?<name>\w+) < /
  INTRODUCTION = <<~MARKDOWN
    # Built-in DSL compilers

    <!-- Generated from the comments in compilers/. To rewrite it:
         UPDATE_SNAPSHOTS=1 ruby tests/ruby/docs/compilers_test.rb -->

    `tapioca-rs dsl` runs each compiler whose gem the application has loaded. `--list-compilers` shows which those are.
    `--only` and `--exclude` take the names below, and an opt-in compiler runs once `--enable` names it.

    The examples leave out the header of the RBI and what other compilers add to it.
  MARKDOWN

  Entry = Struct.new(:name, :text, :opt_in)

  #: -> Array[Entry]
  def entries
    @entries ||= Dir.glob("compilers/*.rb", base: ROOT).map { |file| entry(file) }.sort_by { _1.name.downcase }
  end

  #: -> String
  def text
    opt_in, default = entries.partition(&:opt_in)
    index = "| Runs | Compilers |\n|---|---|\n| By default | #{links(default)} |\n| Opt-in | #{links(opt_in)} |\n"
    [INTRODUCTION, index, *entries.map { |entry| "## #{entry.name}\n\n#{entry.text}" }].join("\n")
  end

  private

  #: (String file) -> Entry
  def entry(file)
    source = File.read(File.join(ROOT, file), encoding: "UTF-8")
    header = HEADER.match(source) or raise "#{file} defines no compiler."
    Entry.new(header[:name], header[:comment].gsub(/^ *# ?/, ""), source.match?(/def (self\.)?opt_in\?/))
  end

  #: (Array[Entry] entries) -> String
  def links(entries) = entries.map { |entry| "[#{entry.name}](##{entry.name.downcase})" }.join(", ")
end

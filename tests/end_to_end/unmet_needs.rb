# frozen_string_literal: true

# Prints those of its arguments that this machine does not meet: "ruby >= 3.3", "executable git", "railties ~> 7.2".

#: (String name) -> bool
def executable?(name)
  paths = ENV.fetch("PATH").split(File::PATH_SEPARATOR).map { |folder| File.join(folder, name) }
  paths.any? { |path| File.file?(path) && File.executable?(path) }
end

#: (String need) -> bool
def met?(need)
  name, detail = need.split(" ", 2)
  return executable?(detail) if name == "executable"
  return File.exist?(File.expand_path(detail)) if name == "file"

  requirement = Gem::Requirement.new(*detail&.split(","))
  return requirement.satisfied_by?(Gem.ruby_version) if name == "ruby"

  Gem::Specification.find_all_by_name(name, requirement).any?
end

ARGV.each { |need| puts need unless met?(need) }

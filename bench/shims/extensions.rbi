# typed: true

# Shims for the `check-shims` row. They reopen the largest scopes of a Rails application's RBIs, and repeat nothing.

class ActionController::Base
  def benchmark_shim(value); end
  def self.benchmark_shim; end
end

class ActionMailer::Base
  def benchmark_shim(value); end
  def self.benchmark_shim; end
end

class ActionView::Base
  def benchmark_shim(value); end
  def self.benchmark_shim; end
end

class ActiveRecord::Base
  def benchmark_shim(value); end
  def self.benchmark_shim; end
end

class ActiveRecord::Relation
  def benchmark_shim(value); end
  def self.benchmark_shim; end
end

class Array
  def benchmark_shim(value); end
  def self.benchmark_shim; end
end

module GeneratedPathHelpersModule
  def benchmark_shim(value); end
  def self.benchmark_shim; end
end

module GeneratedUrlHelpersModule
  def benchmark_shim(value); end
  def self.benchmark_shim; end
end

class Hash
  def benchmark_shim(value); end
  def self.benchmark_shim; end
end

module Kernel
  def benchmark_shim(value); end
  def self.benchmark_shim; end
end

class Module
  def benchmark_shim(value); end
  def self.benchmark_shim; end
end

class Object
  def benchmark_shim(value); end
  def self.benchmark_shim; end
end

module Rails
  def benchmark_shim(value); end
  def self.benchmark_shim; end
end

class String
  def benchmark_shim(value); end
  def self.benchmark_shim; end
end

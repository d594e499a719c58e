# typed: __STDLIB_INTERNAL

class BasicObject
  def initialize; end
  def instance_eval(&block); end
  def method_missing(name, *arguments); end
end

module Kernel
  def class; end
  def is_a?(other); end
  def extend(*modules); end
  def raise(*arguments); end
  def respond_to?(name); end
  def send(*arguments); end

  sig { returns(T.self_type) }
  def freeze; end
end

class Object < BasicObject
  include Kernel
end

class Module
  def alias_method(new, old); end
  def attr_accessor(*names); end
  def attr_reader(*names); end
  def class_eval(*code, &block); end
  def const_set(name, value); end
  def define_method(name, &block); end
  def include(*modules); end
  def module_function(*names); end
  def prepend(*modules); end
  def private(*names); end
  def refine(target, &block); end
end

class Class < Module
  def new(*arguments); end
end

class NilClass; end
class TrueClass; end
class FalseClass; end
class Symbol; end
class Hash; end
class Struct; end
class StandardError; end

class Data
  def self.define(*names); end
end

class Integer
  sig { returns(Integer) }
  def succ; end
end

class String
  sig { returns(Integer) }
  def length; end
end

class Array
  Elem = type_member

  sig { params(block: T.proc.params(element: Elem).void).returns(T.self_type) }
  def each(&block); end

  sig { returns(T.nilable(Elem)) }
  sig { params(count: Integer).returns(T::Array[Elem]) }
  def first(count = T.unsafe(nil)); end

  sig { type_parameters(:U).params(block: T.proc.params(element: Elem).returns(T.type_parameter(:U))).returns(T::Array[T.type_parameter(:U)]) }
  def map(&block); end
end

module T
  def self.bind(value, type); end
  def self.let(value, type); end
  def self.must(value); end
  def self.nilable(type); end
  def self.type_alias(&block); end
  def self.any(*types); end
  def self.attached_class; end
  def self.proc; end

  module Generic
    def type_member; end
    def [](*types); end
  end

  class Struct
    def self.const(*arguments); end
    def self.prop(*arguments); end
  end

  class Enum
    def self.enums(&block); end
  end
end

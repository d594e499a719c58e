# frozen_string_literal: true

require_relative "typing_case"

class SignaturesTest < TypingCase
  check "types follow the parameters of the def" do
    load_source <<~RUBY
      class Till
        sig(:final) { params(a: Integer, rest: String, last: Float, k: Symbol, more: IO, blk: T.proc.void).void }
        def ring(a, *rest, last, k: 1, **more, &blk); end
      end
    RUBY
    expected = {
      parameters: [%i[req a], %i[rest rest], %i[req last], %i[key k], %i[keyrest more], %i[block blk]],
      types: %w[::Integer ::String ::Float ::Symbol ::IO T.proc.void], returns: "void",
      abstract: false, override: false, overridable: false, final: true
    }
    assert_equal expected, description(Till, :ring)
  end

  check "types are spelled for an RBI" do
    {
      "Array" => "T::Array[T.untyped]",
      "Class.new" => "::T.untyped",
      "T.any(Symbol, NilClass, T::Boolean, T.any(IO, Symbol))" => "T.nilable(T.any(::IO, ::Symbol, T::Boolean))",
      "T.all(Kernel, T.all(IO, Comparable))" => "T.all(::Comparable, ::IO, ::Kernel)",
      "T.proc.bind(IO).params(x: T.class_of(IO)).void" => "T.proc.bind(::IO).params(x: T.class_of(IO)).void",
      "[IO, { a: Range, 'b' => T.self_type }]" => '[::IO, {a: T::Range[T.untyped], "b" => T.self_type}]',
      "T::Hash[IO, T::Enumerator::Lazy[T.type_parameter(:U)]]" =>
        "T::Hash[::IO, T::Enumerator::Lazy[T.type_parameter(:U)]]"
    }.each_with_index do |(code, text), index|
      load_source "class Till; sig { returns(#{code}) }; def m#{index}; end; end"
      assert_equal text, returns(Till, :"m#{index}")
    end
  end

  check "a wrapper stands in until the first call, and no value is checked" do
    load_source <<~RUBY
      class Till
        sig { params(cents: Integer, tip: Integer).returns(Integer) }
        private def pay(cents, tip:) = [T.let(cents, Integer), T.must(nil), tip]
      end
    RUBY
    assert_equal [%i[rest args], %i[block blk]], Till.instance_method(:pay).parameters - [%i[keyrest **]]
    assert_equal ["ten", nil, 1], Till.new.__send__(:pay, "ten", tip: 1)
    assert_equal [%i[req cents], %i[keyreq tip]], Till.instance_method(:pay).parameters
    assert Till.private_method_defined?(:pay)
    T::Configuration.default_checked_level = :tests
  end

  check "a sig that does not fit becomes untyped" do
    load_source <<~RUBY
      class Base
        %i[silent narrow hidden excused].each do |name|
          sig { overridable.params(a: Integer).void }
          define_method(name) { |a| }
        end
      end
      class Till < Base
        sig { params(b: Integer).void }
        def renamed(a); end
        sig { override.void }
        def alone; end
        sig { params(a: Integer).void }
        def silent(a); end
        sig { override.void }
        def narrow; end
        sig { override.params(a: Integer).void }
        private def hidden(a); end
        sig { override(allow_incompatible: true).void }
        def excused; end
      end
      module Tools
        sig { abstract.void }
        def self.make; end
      end
    RUBY
    %i[renamed alone silent narrow hidden].each do |name|
      assert_equal ["T.untyped", false], description(Till, name).values_at(:returns, :override), name
    end
    assert_equal ["void", true], description(Till, :excused).values_at(:returns, :override)
    assert_equal "T.untyped", returns(Tools.singleton_class, :make)
  end

  check "a failure has its cause" do
    load_source <<~RUBY
      class Till
        Later = T.type_alias { Missing }
        sig { returns(Missing) }
        def eager; end
        sig { params(a: Integer, b: Integer).void }
        def late(a = 1, b); end
        sig { returns([Later]) }
        def lazy; end
      end
    RUBY
    causes = %i[eager late lazy].map { |name| assert_raises(Typing::SignatureError) { description(Till, name) }.cause }
    assert_equal [NameError, RuntimeError, NameError], causes.map(&:class)
    assert_match(/\ARequired params after optional params .* Till#late at .*source.rb:6\z/, causes[1].message)
  end

  check "an accessor's writer takes the type of its reader" do
    load_source <<~RUBY
      class Till
        sig { overridable.returns(String) }
        attr_accessor :title, :other
        sig { returns(String) }
        attr_reader :apart
        attr_writer :apart
      end
    RUBY
    assert_equal [[%i[req title]], ["::String"], "::String", true],
                 description(Till, :title=).values_at(:parameters, :types, :returns, :overridable)
    assert_nil Typing.declared_signature_of(Till.instance_method(:title=))
    assert_equal [nil, nil], [description(Till, :other=), description(Till, :apart=)]
  end

  check "a sig behind a prepended module is found, and stays the class's own" do
    load_source <<~RUBY
      module Audit; def close(*) = super; end
      class Till
        sig { params(reason: String).void }
        def close(reason); end
        prepend Audit
      end
      class Drawer < Till; def close(reason); end; end
    RUBY
    assert_equal ["::String"], description(Till, :close)[:types]
    assert_equal [nil, nil], [description(Audit, :close), description(Drawer, :close)]
  end

  check "copies are traced to their original" do
    load_source <<~RUBY
      module Scales
        sig { returns(Integer) }
        def grams = 0
        alias early grams
        module_function :grams
        sig { abstract.params(amount: Float).void }
        def pay(amount); end
        alias settle pay
        def plain; end
        alias old_plain plain
        sig { returns(String) }
        def plain; end
        module_function
        sig { returns(Float) }
        def tare = 0.0
      end
    RUBY
    copies = [Scales.instance_method(:early), Scales.method(:grams).unbind, Scales.method(:tare).unbind]
    assert_equal([nil] * 3, copies.map { Typing.signature_of(_1) })
    assert_equal(%w[::Integer ::Integer ::Float], copies.map { Typing.original_signature_of(_1).return_type.name })
    %i[settle old_plain grams].each { assert_nil Typing.original_signature_of(Scales.instance_method(_1)), _1 }
    assert_equal [%i[req amount]], Typing.original_parameters_of(Scales.instance_method(:settle))
  end

  check "the alias of an inherited method has the parent's sig" do
    load_source <<~RUBY
      class Base
        sig { returns(Integer) }
        def size; end
      end
      class Till < Base
        alias base_size size
        sig { returns(Float) }
        def size; end
      end
    RUBY
    assert_equal "::Integer", Typing.original_signature_of(Till.instance_method(:base_size)).return_type.name
  end

  check "an abstract method defers to an implementation, or raises" do
    load_source <<~RUBY
      module Priced
        sig { abstract.params(tax: Integer).returns(Integer) }
        def price(tax:); end
      end
      class Item; def price(tax:) = 5 + tax; end
      class Book < Item; include Priced; end
    RUBY
    2.times { assert_equal 6, Book.new.price(tax: 1) }
    assert_raises(NotImplementedError) { Object.new.extend(Priced).price(tax: 1) }
  end
end

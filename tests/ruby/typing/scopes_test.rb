# frozen_string_literal: true

require_relative "typing_case"

class ScopesTest < TypingCase
  check "helpers and required ancestors are remembered" do
    load_source <<~RUBY
      module Postable
        extend T::Helpers
        sealed!
        interface!
        requires_ancestor { Kernel }
        requires_ancestor { Missing }
        requires_ancestor { T.class_of(IO) }
        mixes_in_class_methods Comparable
      end
      class Importer; include Postable; class << self; extend T::Helpers; abstract!; end; end
      class Last; extend T::Helpers; final!; end
    RUBY
    assert_equal([%w[interface sealed], %w[abstract], %w[final]],
                 [Postable, Importer, Last].map { Typing.helpers_of(_1) })
    assert_equal([true, true, false], [Postable, Importer, Last].map { Typing.abstract?(_1) })
    assert_equal %w[Kernel T.class_of(IO)], Typing.required_ancestors_of(Postable)
    assert_kind_of Comparable, Importer
  end

  check "type variables keep their names and bounds" do
    load_source <<~RUBY
      class Box
        extend T::Generic
        Value = type_member(:out) { { upper: Numeric, lower: T.nilable(Integer) } }
        Kind = type_template { { fixed: Box[IO] } }
        sig { returns(T.nilable(Box[T::Array[Value]])) }
        def wrap; end
      end
      module Built; extend T::Generic; has_attached_class!(:out); end
    RUBY
    assert_equal [{ name: "Value", code: "type_member(:out) { { lower: T.nilable(::Integer), upper: Numeric } }" },
                  { name: "Kind", code: "type_template { { fixed: Box[::IO] } }" }], Typing.type_variables_of(Box)
    assert_equal [{ name: nil, code: "has_attached_class!(:out)" }], Typing.type_variables_of(Built)
    assert_equal "T.nilable(Box[T::Array[Value]])", returns(Box, :wrap)
    assert_equal(["Box[T.untyped]", "Box[::Integer]", nil],
                 [Box.new, Box[Integer].new, 1].map { Typing.generic_type_of(_1) })
  end

  check "an applied generic is still a class or a mixin" do
    load_source <<~RUBY
      class Box
        extend T::Generic
        HEIRS = []
        def self.inherited(heir) = super.then { HEIRS << heir }
        sealed!
        Value = type_member
      end
      module Source; extend T::Generic; sealed!; Item = type_member; end
      class Last; extend T::Generic; final!; Value = type_member; end
      class Pair < T::Struct; extend T::Generic; Value = type_member; const :left, Source[Value]; end
      class Crate < Box[Integer]; include Source[String]; end
    RUBY
    assert_equal [Crate], Box::HEIRS
    assert_equal([Crate, Source, Box],
                 Crate.ancestors.take_while { _1 != Object }.select { Typing::Builtins.name_of(_1) })
    assert_instance_of Crate, Crate.new
    assert_instance_of Last, Last[IO].new
    assert_operator Box[IO], :===, Box.new
    assert_equal 1, Pair[IO].new(left: 1).left
    assert Typing.own_module?(Box.singleton_class.ancestors.first)
  end

  check "structs, enums and aliases are read" do
    load_source <<~RUBY
      class Period < T::Enum; enums { Weekly = new("w"); Annual = new }; end
      class Paper < T::InexactStruct; const :period, T.nilable(Period::Weekly); end
      class Bill < Paper; prop :tags, T::Array[Symbol], default: []; end
      Amount = T.type_alias { T.any(Integer, Float) }
    RUBY
    assert_equal [{ name: "period", type: "T.nilable(Period::Weekly)", immutable: true, default: false },
                  { name: "tags", type: "T::Array[::Symbol]", immutable: false, default: true }], Typing.props_of(Bill)
    assert_equal([%w[Annual Weekly], nil, nil], [Period, T::Enum, Bill].map { Typing.enum_values_of(_1) })
    assert_equal [Period::Annual, []], [Period.deserialize("annual"), Bill.new.tags]
    assert Typing.enum_value?(Period::Annual)
    assert_equal ["T.any(::Float, ::Integer)", nil], [Typing.type_alias_text(Amount), Typing.type_alias_text(T.untyped)]
    assert_equal([true, true, false], [T.untyped, T.proc.void, BasicObject.new].map { Typing.type_object?(_1) })
  end

  check "a hostile class is not asked" do
    load_source <<~RUBY
      class Liar
        sig { returns(Integer) }
        def speak; end
        class << self
          %i[name hash == eql? equal? is_a? class ancestors constants < <= instance_variable_get].each do |name|
            define_method(name) { |*| raise "asked" }
          end
        end
      end
    RUBY
    assert_equal "::Integer", returns(Liar, :speak)
    %i[helpers_of required_ancestors_of type_variables_of props_of].each { assert_empty Typing.public_send(_1, Liar) }
    %i[abstract? generic? enum_values_of enum_value? type_alias_text type_object? generic_type_of own_module?]
      .each { refute Typing.public_send(_1, Liar), _1 }
  end

  check "what joins the user's ancestors is anonymous or under T" do
    load_source "class Box; extend T::Generic; Value = type_member; end; class Crate < Box[IO]; end"
    names = (Crate.singleton_class.ancestors + Module.ancestors).filter_map { Typing::Builtins.name_of(_1) }
    assert_empty names.grep(/TapiocaRs/)
  end
end

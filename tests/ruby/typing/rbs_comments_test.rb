# frozen_string_literal: true

require_relative "typing_case"

class RbsCommentsTest < TypingCase
  def sig_at(line, name, type) = { line:, name:, code: "sig { returns(#{type}) }" }

  check "a sig is evaluated where its method is defined" do
    sigs = [sig_at(4, "shape", "Shape"), sig_at(5, "make", "Shape"), sig_at(7, "late", "IO"), sig_at(11, "top", "IO")]
    load_source(<<~RUBY, sigs:)
      module Art
        class Shape; end
        class Canvas
          private def shape = 1
          def self.make = new.__send__(:shape)
          make
          LATER = proc { def late; end }
          def plain; end
        end
      end
      def top; end
    RUBY
    assert_equal ["::Art::Shape"] * 2, [returns(Art::Canvas, :shape), returns(Art::Canvas.singleton_class, :make)]
    assert_nil description(Art::Canvas, :plain)
    GC.start
    2.times { assert_equal "::IO", returns(Class.new(&Art::Canvas::LATER), :late) }
    assert_equal "::IO", returns(Object, :top)
  end

  check "a sig that misses its method reaches no other, and raises nothing" do
    sigs = { 2 => "skipped", 4 => "dead", 6 => "both", 10 => "unheard", 16 => "shadowed" }.map { sig_at(_1, _2, "IO") }
    load_source(<<~RUBY, sigs: [*sigs, { line: 17, name: "broken", code: "sig {" }])
      class Canvas
        def skipped; end if ENV["NO_SUCH_VARIABLE"]
        def plain; end
        def dead; end if false
        sig { returns(String) }
        def both; end
      end
      class Deaf
        def self.method_added(_name); end
        def unheard; end
      end
      class Canvas
        sig { returns(Float) }
        def written; end
        prepend(Module.new { def shadowed; end })
        def shadowed; end
        def broken; end
      end
    RUBY
    assert_equal([nil, "::String", "::Float", nil], %i[plain both written broken].map { returns(Canvas, _1) })
  end

  check "a hook may call a method that has a sig" do
    load_source(<<~RUBY, sigs: [sig_at(2, "note", "IO"), sig_at(4, "draw", "String")])
      class Canvas
        def self.note = nil
        def self.method_added(name) = note.then { super(name) }
        def draw; end
      end
    RUBY
    assert_equal "::String", returns(Canvas, :draw)
  end

  check "scopes get their helpers, type members and aliases" do
    members = [{ name: "T", code: "type_member(:out)" }]
    scopes = [{ line: 2, depth: 1, helpers: %w[abstract final], requires_ancestors: ["IO"], type_members: members }]
    aliases = [{ line: 1, scope_line: nil, name: "Top", type: "::T.nilable(IO)" },
               { line: 3, scope_line: 2, scope_depth: 2, name: "Near", type: "[Top, T]" }]
    load_source(<<~RUBY, scopes:, aliases:)

      class Box; class Lid

      end; end
      class Crate < Box; end
      Box.new
    RUBY
    assert_equal [%w[abstract final], []], [Typing.helpers_of(Box), Typing.helpers_of(Box::Lid)]
    assert_equal [["IO"], members], [Typing.required_ancestors_of(Box), Typing.type_variables_of(Box)]
    assert_equal "[T.nilable(::IO), T]", Typing.type_alias_text(Box::Lid::Near)
    assert_equal 3, Box::Lid.const_source_location(:Near).last
    refute Box.const_defined?(:Near)
  end
end

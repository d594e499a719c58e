use crate::testing::{check, check_fixed, check_with, guardian_with};
use crate::{Options, Selection};

#[test]
fn under_strict_unless_some_signature_exists() {
    check(
        "
#- lib/sundial.rb
# typed: strict
class Sundial
  extend T::Sig
  sig { returns(Integer) }
  private def hour = 12
  #: -> bool
  def sunny? = true
  def shimmed; end
  #:nodoc:
  def self.align; end
  #        ^^^^^ missing-sig: `align` has no signature
  attr_reader :gnomon
  #           ^^^^^^^ missing-sig
end
#- lib/relaxed.rb
# typed: true
def relaxed; end
#- sorbet/rbi/shims/sundial.rbi
# typed: strict
class Sundial
  sig { void }
  def shimmed; end
  def bare; end
end
",
    );
}

#[test]
fn everywhere_in_strict_mode() {
    let options = Options { strict_mode: true, ..Options::default() };
    check_with(options, "#- a.rb\ndef bare; end\n#   ^^^^ missing-sig\n#- b.rb\n# typed: ignore\ndef bare; end");
}

#[test]
fn a_sig_takes_types_from_tags_defaults_and_literals() {
    check_fixed(
        "
#- a.rb
# typed: strict
class Doorbell
  def initialize(volume = nil)
    @tune = T.let('chime', String)
  end
  attr_reader :tune

  # @param tune [String, Nowhere] what to play
  # @param notes [Array<Symbol>]
  # @param echo [Integer]
  private def ring(tune, times = 2, *notes, echo: nil, &after)
    return if times
    if echo then :rung else raise 'mute' end
  end

  def wiring(first_wire = 'red', second_wire = 'black', transformer = [1.5], terminals = { front: true }) = tune
  def relay(...) = ring(...)
end
",
        "
#- a.rb
# typed: strict
class Doorbell
  extend T::Sig

  sig { params(volume: T.untyped).void }
  def initialize(volume = nil)
    @tune = T.let('chime', String)
  end
  sig { returns(String) }
  attr_reader :tune

  # @param tune [String, Nowhere] what to play
  # @param notes [Array<Symbol>]
  # @param echo [Integer]
  sig do
    params(
      tune: T.untyped,
      times: Integer,
      notes: Symbol,
      echo: T.nilable(Integer),
      after: T.untyped
    ).returns(T.nilable(Symbol))
  end
  private def ring(tune, times = 2, *notes, echo: nil, &after)
    return if times
    if echo then :rung else raise 'mute' end
  end

  sig do
    params(
      first_wire: String,
      second_wire: String,
      transformer: T::Array[Float],
      terminals: T::Hash[Symbol, T::Boolean]
    ).returns(T.untyped)
  end
  def wiring(first_wire = 'red', second_wire = 'black', transformer = [1.5], terminals = { front: true }) = tune
  def relay(...) = ring(...)
end
",
    );
}

#[test]
fn an_rbs_comment_in_a_file_of_them_with_types_from_the_calls() {
    check_fixed(
        "
#- a.rb
# typed: strict
module Music
  class String; end
  class Bell
    #: -> Integer
    def volume = 3
    def initialize(metal); end
    def ring(tune, clapper, loud: false, &after) = 'ding'
  end
end
#- b.rb
# typed: true
Music::Bell.new(:brass).ring('peal', Music::Bell.new(:tin), loud: 11)
Music::Bell.new(nil).ring(nil, $clapper)
$maybe_a_bell.ring(1.5, 2)
",
        "
#- a.rb
# typed: strict
module Music
  class String; end
  class Bell
    #: -> Integer
    def volume = 3
    #: (Symbol? metal) -> void
    def initialize(metal); end
    #: ((::String | Float)? tune, untyped clapper, ?loud: (bool | Integer)) ?{ (?) -> untyped } -> ::String
    def ring(tune, clapper, loud: false, &after) = 'ding'
  end
end
",
    );
}

#[test]
fn there_is_no_fix_that_needs_a_forbidden_untyped() {
    let options = Options { allow_untyped: false, ..Options::default() };
    let guardian =
        guardian_with(options, "#- a.rb\n# typed: strict\nclass A\n  def known = 1\n  def vague(a) = 1\nend");
    let fixable: Vec<_> = guardian.check(&Selection::All).iter().map(|it| !it.fixes.is_empty()).collect();
    assert_eq!(fixable, [true, false]);
}

//! On seeded projects with faults: fixed files parse, a second run changes nothing, and errors never increase.

use fastrand::Rng;
use tapioca_index::parse;

use crate::testing::guardian_with;
use crate::{Diagnostic, InMemory, Options, RepairOptions, Safety, Selection};

const SEEDS: u64 = 60;
const CLASSES: usize = 3;

/// `@` stands for the name of one of the classes.
const MEMBERS: &[&str] = &[
    "extend T::Sig",
    "attr_reader :weight",
    "sig { returns(Integer) }\ndef subtotal = 40",
    "#: (String) -> String\ndef label(text) = text.upcase",
    "sig { params(angle: Integer).void }\ndef tilt(degrees); end",
    "# @param tune [String, nil]\ndef ring(tune, times = 2, *notes, loud: false, &after) = :rung",
    "private def receipt = \"crème 🍮 #{subtotol}\"",
    "def self.build(parts = []) = @.new",
    "def total = subtotol(1)",
    "def name = 'till'",
    "def shout = @.new.name.upcsae",
    "def peal = @.new.ring('ding', 3, luod: true)",
    "def relay(...) = ring(...)",
    "def initialize(size = 1)\n  @size = size\nend",
    "def note = <<~TEXT\n  #{lable('a')}\nTEXT",
    "class << self\n  sig { void }\n  def reset; end\n  def count = 0\nend",
    "class Inner; sig { void }; def a; end; def b = 1; end",
    "def lost = Nowhere.summon",
];

fn project(random: &mut Rng) -> String {
    let mut text =
        String::from("#- sorbet/rbi/gems/tally@1.0.0.rbi\nclass Tally\n  def mark; end\n  def wipe; end\nend\n");
    for shim in 0..random.usize(..3) {
        let methods = ["  def mark; end\n", "\n  # Erases.\n  def erase; end\n", "  def wipe; end\n"];
        let chosen: String = methods.into_iter().filter(|_| random.bool()).collect();
        text += &format!("#- sorbet/rbi/shims/tally_{shim}.rbi\nclass Tally\n{chosen}end\n");
    }
    for class in 0..CLASSES {
        let sigil = ["false", "true", "strict", "strict"][random.usize(..4)];
        let parent = if class > 0 && random.bool() { format!(" < Till{}", class - 1) } else { String::new() };
        let mut members = MEMBERS.to_vec();
        random.shuffle(&mut members);
        members.truncate(random.usize(1..9));
        let other = format!("Till{}", random.usize(..CLASSES));
        let body = members.join(["\n", "\n\n"][random.usize(..2)]).replace("@.", &format!("{other}."));
        let body = body.replace('\n', "\n  ");
        let end = if random.u8(..10) == 0 { "" } else { "end\n" };
        text += &format!("#- lib/till_{class}.rb\n# typed: {sigil}\nclass Till{class}{parent}\n  {body}\n{end}");
    }
    text
}

fn errors(diagnostics: &[Diagnostic]) -> usize {
    diagnostics.iter().filter(|it| it.is_error()).count()
}

#[test]
fn fixes_parse_settle_and_never_add_errors() {
    let mut fixed = 0;
    for seed in 0..SEEDS {
        let mut random = Rng::with_seed(seed);
        let text = project(&mut random);
        let mut guardian = guardian_with(Options { allow_untyped: random.u8(..4) > 0, ..Options::default() }, &text);
        let with_crlf = guardian.files().filter(|_| random.bool()).map(|file| {
            let text = file.text(0..file.bytes().len()).replace('\n', "\r\n");
            (file.path().to_owned(), Some(text.as_bytes().into()))
        });
        guardian.set_texts(with_crlf.collect());

        let options = RepairOptions { limit: Safety::Unsafe, ..RepairOptions::default() };
        let before = guardian.check(&Selection::All);
        let first = guardian.repair(&Selection::All, options, &mut InMemory).unwrap();
        assert_eq!(first.diagnostics, guardian.check(&Selection::All), "seed {seed}");
        assert!(errors(&first.diagnostics) + first.fixed.len() <= errors(&before), "seed {seed}:\n{text}");
        for change in first.changes.iter().filter(|change| change.after.is_some()) {
            let [old, new] = [&change.before, &change.after].map(|it| it.as_deref().unwrap());
            assert!(parse(new, |parsed| parsed.is_success()), "seed {seed}: {:?}", change.path);
            let all_crlf = |text: &[u8]| text.split_inclusive(|&it| it == b'\n').all(|line| line.ends_with(b"\r\n"));
            assert_eq!(all_crlf(new), all_crlf(old), "seed {seed}: {:?}", change.path);
        }
        let second = guardian.repair(&Selection::All, options, &mut InMemory).unwrap();
        assert_eq!(second.changes, [], "seed {seed}:\n{text}");
        fixed += first.fixed.len() as u64;
    }
    assert!(fixed > 3 * SEEDS, "only {fixed} fixes were tried, so the projects show little");
}

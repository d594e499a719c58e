//! Random versions and requirements get the answers of the real RubyGems.

use std::fs;
use std::process::Command;

use fastrand::Rng;
use tapioca_project::{GemRequirement, GemVersion};

/// Answers each line of `version|version|requirement` with the ordering and the verdict, or `malformed`.
const JUDGE: &str = r#"
def judge
  yield
rescue ArgumentError
  "malformed"
end

File.foreach(ARGV[0], chomp: true) do |line|
  left, right, requirement = line.split("|", -1)
  ordering = judge { Gem::Version.new(left) <=> Gem::Version.new(right) }
  verdict = judge { Gem::Requirement.new(requirement).satisfied_by?(Gem::Version.new(left)) }
  puts [ordering, verdict].join(" ")
end
"#;

fn ruby(arguments: &[&str]) -> String {
    let output = Command::new("ruby").args(arguments).output().expect("these tests need `ruby`");
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

fn pick(rng: &mut Rng, choices: &[&'static str]) -> &'static str {
    choices[rng.usize(..choices.len())]
}

/// With `plain`, no zero and no dash follows a letter: RubyGems has changed its mind on versions such as `1.a.0.b`.
fn version(rng: &mut Rng, plain: bool) -> String {
    const NUMBERS: &[&str] = &["0", "0", "1", "1", "2", "9", "10", "01", "99999999999999999999999"];
    const TAILS: &[&str] = &[".a", ".beta", ".beta2", ".beta10", ".rc.1", ".RC1", ".pre", ".1b"];
    const ODD_TAILS: &[&str] = &[".0", ".a0", ".0a", ".a0b", "-1", "-rc", "-0", "--", ".b"];
    let mut text = (0..rng.usize(1..=4)).map(|_| pick(rng, NUMBERS)).collect::<Vec<_>>().join(".");
    for _ in 0..rng.usize(..5).saturating_sub(2) {
        let tails = if plain || rng.bool() { TAILS } else { ODD_TAILS };
        text.push_str(pick(rng, tails));
    }
    match rng.usize(..40) {
        0 => text + pick(rng, &[".", "-", " ", "+1", "é", " 1", "_1"]),
        1 => pick(rng, &["v", ".", "-", " ", "\t", "1a."]).to_owned() + &text,
        2 => String::new(),
        _ => text,
    }
}

fn our_answer(left: &str, right: &str, requirement: &str) -> String {
    let left = left.parse::<GemVersion>().ok();
    let ordering = left.as_ref().zip(right.parse().ok()).map(|(left, right)| (left.cmp(&right) as i8).to_string());
    let requirement = requirement.parse::<GemRequirement>().ok();
    let verdict = requirement.zip(left).map(|(requirement, left)| requirement.is_satisfied_by(&left).to_string());
    [ordering, verdict].map(|answer| answer.unwrap_or("malformed".into())).join(" ")
}

#[test]
fn ordering_and_requirements_agree_with_rubygems() {
    const SIGNS: &[&str] = &["", "=", "= ", "!= ", "> ", ">=", " < ", "<= ", "~> ", "~>", "~>  ", "=> ", "== ", "~ "];
    let plain = ruby(&["-e", "print Gem.rubygems_version < Gem::Version.new('3.6')"]) == "true";
    let rng = &mut Rng::with_seed(5);
    let questions: Vec<[String; 3]> = (0..20_000)
        .map(|_| {
            let left = version(rng, plain);
            // Unrelated versions mostly differ in their first number, which would test little.
            let shared = left.split_inclusive('.').take(rng.usize(..4)).take_while(|part| is_number_and_dot(part));
            let right = shared.collect::<String>() + &version(rng, plain);
            let requirement = [pick(rng, SIGNS), &right].concat();
            [left, right, requirement]
        })
        .collect();
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, questions.iter().map(|question| question.join("|") + "\n").collect::<String>()).unwrap();

    let answers = ruby(&["-EUTF-8", "-e", JUDGE, file.path().to_str().unwrap()]);
    assert_eq!(answers.lines().count(), questions.len());
    for ([left, right, requirement], answer) in questions.iter().zip(answers.lines()) {
        assert_eq!(our_answer(left, right, requirement), answer, "{left:?} against {right:?} and {requirement:?}");
    }
    for kind in ["-1 true", "-1 false", "0 true", "0 false", "1 true", "1 false", "1 malformed", "malformed malformed"]
    {
        assert!(answers.lines().any(|answer| answer == kind), "no question was answered with {kind}");
    }
}

fn is_number_and_dot(part: &str) -> bool {
    part.strip_suffix('.').is_some_and(|number| number.bytes().all(|byte| byte.is_ascii_digit()))
}

//! `Gem::Version` and `Gem::Requirement`, with the grammar and ordering of RubyGems 3.6.

use std::cmp::Ordering;
use std::str::FromStr;

/// Ruby's `\s`.
const SPACES: [char; 6] = [' ', '\t', '\r', '\n', '\x0b', '\x0c'];

/// Equality follows the ordering, so `1.0` equals `1`.
#[derive(Clone, Debug)]
pub struct GemVersion {
    /// What is compared: the segments without the zeros that mean nothing.
    canonical: Vec<Segment>,
    /// The numbers before the first letter, as written.
    release: Vec<Segment>,
}

/// One operator and its bound, such as `~> 7.1`. A bare version means `=`.
#[derive(Clone, Debug)]
pub struct GemRequirement {
    operator: Operator,
    bound: GemVersion,
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum MalformedVersion {
    #[error("`{0}` is not a gem version")]
    Version(String),
    #[error("`{0}` is not a version requirement")]
    Requirement(String),
}

/// The derived order is RubyGems': words before numbers, and numbers of any size by their value.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Segment {
    Word(String),
    /// The digits have no leading zero, so zero has none at all.
    Number {
        length: usize,
        digits: String,
    },
}

static ZERO: Segment = Segment::Number { length: 0, digits: String::new() };

#[derive(Clone, Copy, Debug)]
enum Operator {
    Equal,
    NotEqual,
    Greater,
    GreaterOrEqual,
    Less,
    LessOrEqual,
    Pessimistic,
}

/// A sign comes before any that is its prefix.
const OPERATORS: [(&str, Operator); 7] = [
    ("!=", Operator::NotEqual),
    (">=", Operator::GreaterOrEqual),
    ("<=", Operator::LessOrEqual),
    ("~>", Operator::Pessimistic),
    ("=", Operator::Equal),
    (">", Operator::Greater),
    ("<", Operator::Less),
];

impl FromStr for GemVersion {
    type Err = MalformedVersion;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let trimmed = Some(text.trim_matches(SPACES)).filter(|rest| !rest.is_empty()).unwrap_or("0");
        if !is_well_formed(trimmed) {
            return Err(MalformedVersion::Version(text.to_owned()));
        }
        let dotted = trimmed.replace('-', ".pre.");
        let release = segments(&dotted).take_while(|segment| matches!(segment, Segment::Number { .. })).collect();
        Ok(Self { canonical: segments(&without_zeros_before_a_word(&dotted)).collect(), release })
    }
}

fn is_well_formed(text: &str) -> bool {
    let is_dotted_words =
        |text: &str| text.split('.').all(|word| !word.is_empty() && word.chars().all(is_version_character));
    let (main, suffix) = text.split_once('-').map_or((text, None), |(main, suffix)| (main, Some(suffix)));
    let starts_with_number = main.bytes().take_while(|&byte| byte != b'.').all(|byte| byte.is_ascii_digit());
    starts_with_number && is_dotted_words(main) && suffix.is_none_or(is_dotted_words)
}

fn is_version_character(character: char) -> bool {
    character.is_ascii_alphanumeric() || character == '-'
}

/// Makes `1.0.0.rc1` equal `1.rc1`. Only the first such run goes.
fn without_zeros_before_a_word(text: &str) -> String {
    let mut starts = std::iter::once(0).chain(text.match_indices('.').map(|(dot, _)| dot + 1));
    let shortened = starts.find_map(|start| {
        let rest = text[start..].trim_start_matches(['0', '.']);
        let precedes_word = rest.starts_with(|first: char| first.is_ascii_alphabetic());
        (precedes_word && start + rest.len() < text.len()).then(|| [&text[..start], rest].concat())
    });
    shortened.unwrap_or_else(|| text.to_owned())
}

fn segments(text: &str) -> impl Iterator<Item = Segment> {
    let runs =
        text.split('.').flat_map(|part| part.as_bytes().chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit()));
    runs.map(String::from_utf8_lossy).map(|run| {
        if !run.starts_with(|first: char| first.is_ascii_digit()) {
            return Segment::Word(run.into_owned());
        }
        let digits = run.trim_start_matches('0');
        Segment::Number { length: digits.len(), digits: digits.to_owned() }
    })
}

/// Compares the first `count` segments, with zeros in place of those that a side lacks.
fn compare(left: &[Segment], right: &[Segment], count: usize) -> Ordering {
    let mut orderings = (0..count).map(|index| left.get(index).unwrap_or(&ZERO).cmp(right.get(index).unwrap_or(&ZERO)));
    orderings.find(|ordering| ordering.is_ne()).unwrap_or(Ordering::Equal)
}

impl Ord for GemVersion {
    fn cmp(&self, other: &Self) -> Ordering {
        compare(&self.canonical, &other.canonical, self.canonical.len().max(other.canonical.len()))
    }
}

impl PartialOrd for GemVersion {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for GemVersion {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for GemVersion {}

impl FromStr for GemRequirement {
    type Err = MalformedVersion;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let text = text.trim_matches(SPACES);
        let signed = OPERATORS.iter().find_map(|&(sign, operator)| Some((operator, text.strip_prefix(sign)?)));
        let (operator, bound) = signed.unwrap_or((Operator::Equal, text));
        match bound.parse() {
            Ok(version) if !bound.is_empty() => Ok(Self { operator, bound: version }),
            _ => Err(MalformedVersion::Requirement(text.to_owned())),
        }
    }
}

impl GemRequirement {
    pub fn is_satisfied_by(&self, version: &GemVersion) -> bool {
        let ordering = version.cmp(&self.bound);
        match self.operator {
            Operator::Equal => ordering.is_eq(),
            Operator::NotEqual => ordering.is_ne(),
            Operator::Greater => ordering.is_gt(),
            Operator::GreaterOrEqual => ordering.is_ge(),
            Operator::Less => ordering.is_lt(),
            Operator::LessOrEqual => ordering.is_le(),
            Operator::Pessimistic => {
                let pinned = self.bound.release.len().saturating_sub(1).max(1);
                ordering.is_ge() && compare(&version.release, &self.bound.release, pinned).is_le()
            }
        }
    }
}

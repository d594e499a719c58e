//! Translates the RBS comments of a Ruby file into sorbet-runtime calls.
//!
//! Tapioca rewrites a file before loading it. We leave the file alone and say which code belongs at which line; the
//! Ruby host evaluates it there.

mod comments;
pub mod rbs;
mod scopes;
mod sigs;
#[cfg(test)]
mod tests;
mod types;
mod walker;

use serde::Serialize;

pub use rbs::with_method_type;

/// What a file's RBS comments declare. Lines are those of the file on disk, from 1.
#[derive(Debug, Default, Clone, PartialEq, Eq, Serialize)]
pub struct Translation {
    pub sigs: Vec<Sig>,
    pub scopes: Vec<Scope>,
    pub aliases: Vec<Alias>,
    #[serde(skip)]
    shifts: Vec<Shift>,
}

/// A call of `sig` that belongs just before a statement.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
pub struct Sig {
    /// Where the `def`, the attr or the `private def` starts.
    pub line: u32,
    /// The first method that the statement defines, unless its name is computed.
    pub name: Option<String>,
    pub code: String,
}

/// What the comments above a class, a module or a `class <<` say.
#[derive(Debug, Default, Clone, PartialEq, Eq, Serialize)]
pub struct Scope {
    pub line: u32,
    /// The size of `Module.nesting` inside it, which tells apart scopes that open on one line.
    pub depth: usize,
    /// Any of `abstract`, `interface`, `sealed` and `final`.
    pub helpers: Vec<String>,
    pub requires_ancestors: Vec<String>,
    pub type_members: Vec<TypeMember>,
}

/// A constant and the call of `type_member` that it holds.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
pub struct TypeMember {
    pub name: String,
    pub code: String,
}

/// A constant and the type that it is an alias of.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
pub struct Alias {
    pub line: u32,
    /// The line of the enclosing scope; none at the top level.
    pub scope_line: Option<u32>,
    pub scope_depth: usize,
    pub name: String,
    #[serde(rename = "type")]
    pub type_code: String,
}

/// Rewriting moves every line below `after` by `by`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
struct Shift {
    after: u32,
    by: i64,
}

impl Translation {
    /// Whether there is nothing to evaluate and no line moves.
    pub fn is_empty(&self) -> bool {
        self.sigs.is_empty() && self.scopes.is_empty() && self.aliases.is_empty() && self.shifts.is_empty()
    }

    /// Where `true_line` is in the text that Tapioca loads, whose lines its location comments give.
    pub fn rewritten_line(&self, true_line: u32) -> u32 {
        let moved: i64 = self.shifts.iter().filter(|shift| shift.after < true_line).map(|shift| shift.by).sum();
        u32::try_from(i64::from(true_line) + moved).unwrap_or(true_line)
    }

    fn remove_lines(&mut self, lines: impl IntoIterator<Item = u32>) {
        self.shifts.extend(lines.into_iter().map(|line| Shift { after: line, by: -1 }));
    }
}

/// Translates a Ruby file. The result is empty if the file has no valid `# typed:` sigil or does not parse.
pub fn translate(source: &[u8]) -> Translation {
    if !has_valid_sigil(source) || !source.windows(3).any(|bytes| matches!(bytes, b"#: " | b"# @")) {
        return Translation::default();
    }
    stacker::maybe_grow(crate::parser::STACK_SIZE, crate::parser::STACK_SIZE, || {
        let parsed = ruby_prism::parse(source);
        (parsed.is_success() && !crate::nests_too_deeply(&parsed))
            .then(|| walker::walk(&parsed))
            .flatten()
            .unwrap_or_default()
    })
}

fn has_valid_sigil(source: &[u8]) -> bool {
    let level = source
        .split(|&byte| byte == b'\n')
        .find_map(|line| line.strip_prefix(b"#")?.trim_ascii_start().strip_prefix(b"typed:"))
        .and_then(|rest| rest.trim_ascii_start().split(u8::is_ascii_whitespace).next());
    matches!(level, Some(b"ignore" | b"false" | b"true" | b"strict" | b"strong" | b"__STDLIB_INTERNAL"))
}

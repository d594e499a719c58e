//! Parses RBI texts, and keeps the definitions that share a key with a shim.

use std::mem;

use rayon::prelude::*;
use rustc_hash::FxHashSet;
use tapioca_index::Sigil;
use tapioca_rbi::{Kind, Node, ParseError, Span, inner_scope, keys, parse, parse_scopes};

use super::{Rbi, Role};

/// A node under one of its keys.
#[derive(Clone, Debug)]
pub(super) struct Definition {
    /// Its position among the texts.
    pub file: usize,
    /// The same for `def self.x` as for `def x` in `class << self`.
    pub key: String,
    pub key_as_written: String,
    /// The position of the key among those of the node, which may name several attributes or mixins.
    pub part: usize,
    /// A scope's members are replaced by one placeholder.
    pub node: Node,
    pub span: Span,
}

/// The definitions in the order of the texts, and the texts that do not parse.
pub(super) fn read(rbis: &[Rbi]) -> (Vec<Definition>, Vec<(usize, ParseError)>) {
    let files = |are_shims: bool| {
        let of_role = rbis.par_iter().enumerate().filter(move |(_, rbi)| rbi.role.is_shim() == are_shims);
        of_role.filter(|(_, rbi)| Sigil::find(rbi.text.as_bytes()) != Some(Sigil::Ignore))
    };
    let mut parsed: Vec<_> = files(true).map(|(file, rbi)| (file, read_shim(file, rbi))).collect();
    let wanted = Wanted::new(parsed.iter().flat_map(|(_, found)| found.iter().flatten()));
    let mut others: Vec<_> = files(false).collect();
    others.sort_by_key(|(_, rbi)| std::cmp::Reverse(rbi.text.len()));
    // The largest first and one at a time, since a few files hold most of the work.
    parsed.par_extend(others.into_iter().par_bridge().map(|(file, rbi)| (file, wanted.read(file, rbi))));
    parsed.sort_by_key(|(file, _)| *file);

    let (mut definitions, mut errors) = (Vec::new(), Vec::new());
    for (file, found) in parsed {
        match found {
            Ok(found) => definitions.extend(found),
            Err(error) => errors.push((file, error)),
        }
    }
    (definitions, errors)
}

fn read_shim(file: usize, rbi: &Rbi) -> Result<Vec<Definition>, ParseError> {
    let mut found = Vec::new();
    collect(file, "", parse(&rbi.text)?.body, &|_| true, &mut found);
    Ok(found)
}

struct Wanted {
    keys: FxHashSet<String>,
    /// The scopes in which shims have members, without `::<self>`.
    owners: FxHashSet<String>,
    /// The last segment of each scope of the shims.
    names: FxHashSet<String>,
}

impl Wanted {
    fn new<'a>(shims: impl Iterator<Item = &'a Definition>) -> Self {
        let mut wanted = Self { keys: FxHashSet::default(), owners: FxHashSet::default(), names: FxHashSet::default() };
        for shim in shims {
            let scope = without_singleton(shim.key.split(['#', '.']).next().unwrap_or_default());
            if shim.node.body().is_none() {
                wanted.owners.insert(scope.to_owned());
            }
            wanted.names.extend(scope.rsplit("::").next().map(str::to_owned));
            wanted.keys.insert(shim.key.clone());
        }
        wanted
    }

    /// A project's file is always parsed, so that one with a syntax error is always reported.
    fn read(&self, file: usize, rbi: &Rbi) -> Result<Vec<Definition>, ParseError> {
        let mut found = Vec::new();
        if rbi.role != Role::BuiltIn || self.may_be_in(&rbi.text) {
            let parsed = parse_scopes(&rbi.text, &|scope| self.owners.contains(without_singleton(scope)))?;
            collect(file, "", parsed.body, &|key| self.keys.contains(key), &mut found);
        }
        Ok(found)
    }

    /// A definition lies at the top level, or under a line that opens or assigns the name of its scope.
    fn may_be_in(&self, text: &str) -> bool {
        let lines = text.lines().map(str::trim_start).filter(|line| !line.starts_with('#'));
        let headings = lines.filter(|line| line.contains('=') || line.contains("class") || line.contains("module"));
        let words = headings.flat_map(|line| line.split(|c: char| c.is_ascii() && !c.is_alphanumeric() && c != '_'));
        self.names.contains("") || words.into_iter().any(|word| self.names.contains(word))
    }
}

fn without_singleton(scope: &str) -> &str {
    scope.trim_end_matches("::<self>")
}

fn collect(file: usize, scope: &str, body: Vec<Node>, is_wanted: &dyn Fn(&str) -> bool, found: &mut Vec<Definition>) {
    for mut node in body {
        let members = node.body_mut().map(mem::take).unwrap_or_default();
        if let Some(body) = node.body_mut().filter(|_| !members.is_empty()) {
            body.push(Kind::BlankLine.into());
        }
        for (part, key_as_written) in keys(scope, &node).into_iter().enumerate() {
            let key = match &node.kind {
                Kind::Method(method) if method.singleton => format!("{scope}::<self>#{}", method.name),
                _ => key_as_written.clone(),
            };
            if is_wanted(&key) {
                let span = node.span.unwrap_or_default();
                found.push(Definition { file, key, key_as_written, part, node: node.clone(), span });
            }
        }
        if !members.is_empty() {
            collect(file, &inner_scope(scope, &node), members, is_wanted, found);
        }
    }
}

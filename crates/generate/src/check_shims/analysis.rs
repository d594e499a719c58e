//! Finds the duplicates among given texts. It touches no file.

use std::borrow::Cow;

use rustc_hash::FxHashMap;
use tapioca_rbi::{ParseError, Span};
use tapioca_report::{Finding, Place, Severity};

use super::definitions::{self, Definition};
use super::rules;

/// The code of a duplicate's [`Finding`].
pub const CODE: &str = "duplicate-shim";

#[derive(Clone, Debug)]
pub struct Rbi<'a> {
    /// How findings name the file.
    pub name: String,
    pub text: Cow<'a, str>,
    pub role: Role,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    BuiltIn,
    Todo,
    Shim,
    /// A gem, DSL or annotation RBI.
    Generated,
}

impl Role {
    pub fn is_shim(self) -> bool {
        matches!(self, Self::Todo | Self::Shim)
    }
}

/// A key under which some shim repeats another definition.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Duplicate {
    /// Such as `::Anchor#drop`.
    pub name: String,
    /// Every definition of the key, in the order of the texts.
    pub sites: Vec<Site>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Site {
    /// A position among the texts.
    pub file: usize,
    pub span: Span,
    /// Whether this is a shim that repeats one of the others.
    pub is_repeat: bool,
}

pub struct Analysis<'a> {
    pub(super) rbis: &'a [Rbi<'a>],
    /// The definitions of each key, in the order first seen.
    pub(super) groups: Vec<Vec<Definition>>,
    /// The texts that took no part because they do not parse.
    pub unparsable: Vec<(usize, ParseError)>,
}

impl<'a> Analysis<'a> {
    /// Parses the texts in parallel. Results keep their order.
    pub fn new(rbis: &'a [Rbi<'a>]) -> Self {
        let (definitions, unparsable) = definitions::read(rbis);
        let mut positions = FxHashMap::default();
        let mut groups: Vec<Vec<Definition>> = Vec::new();
        for definition in definitions {
            let position = *positions.entry(definition.key.clone()).or_insert(groups.len());
            match groups.get_mut(position) {
                Some(group) => group.push(definition),
                None => groups.push(vec![definition]),
            }
        }
        Self { rbis, groups, unparsable }
    }

    pub fn duplicates(&self) -> Vec<Duplicate> {
        self.groups.iter().filter_map(|group| self.duplicate(group)).collect()
    }

    /// One finding for each shim that repeats another definition.
    pub fn findings(&self, duplicate: &Duplicate) -> Vec<Finding> {
        let repeats = duplicate.sites.iter().enumerate().filter(|(_, site)| site.is_repeat);
        let findings = repeats.map(|(position, site)| {
            let message = format!("Duplicated RBI for {}", duplicate.name);
            let finding = Finding::new(self.place(site), Severity::Error, CODE, message)
                .with_help("Remove this definition, or run `bin/tapioca check-shims --fix`.");
            let others = duplicate.sites.iter().enumerate().filter(|(other, _)| *other != position);
            others.fold(finding, |finding, (_, other)| finding.with_related(self.place(other), "Also defined here"))
        });
        findings.collect()
    }

    pub(super) fn is_shim(&self, definition: &Definition) -> bool {
        self.rbis[definition.file].role.is_shim()
    }

    pub(super) fn duplicate(&self, group: &[Definition]) -> Option<Duplicate> {
        let site = |(position, definition): (usize, &Definition)| {
            let mut others = group.iter().enumerate().filter(|(other, _)| *other != position);
            let is_repeat = self.is_shim(definition)
                && others.any(|(_, other)| rules::repeats(&definition.node, &other.node, self.is_shim(other)));
            Site { file: definition.file, span: definition.span, is_repeat }
        };
        let sites: Vec<_> = group.iter().enumerate().map(site).collect();
        let first = sites.iter().position(|site| site.is_repeat)?;
        Some(Duplicate { name: group[first].key_as_written.clone(), sites })
    }

    fn place(&self, site: &Site) -> Place {
        let rbi = &self.rbis[site.file];
        Place::of_bytes(&rbi.name, rbi.text.as_bytes(), site.span.bytes())
    }
}

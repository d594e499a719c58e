//! Who uses what, across the whole project: the graph that `impact` and `context` walk.

mod reader;
mod unit;

use std::path::Path;

use rayon::prelude::*;
use rustc_hash::FxHashMap;
use serde::Serialize;
use tapioca_semantic::{DeclarationId, FileId, Name, Origin, Workspace};

pub(crate) use reader::{MethodsByName, class_named_by_receiver};
pub use unit::Site;
pub(crate) use unit::{Unit, is_api, is_generated, is_test, method_name, signatures};

/// How sure it is that a use is of the unit that it was taken for. The surest comes first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Certainty {
    Resolved,
    /// The receiver is unknown, but no other method has the name, or the receiver is named after the class.
    /// Also an override of what a call resolves to, and a symbol that names a method.
    Likely,
    /// Only the name matches.
    Possible,
}

impl Certainty {
    /// What follows a use in a list.
    pub(crate) fn remark(self) -> &'static str {
        match self {
            Self::Resolved => "",
            Self::Likely => " (likely)",
            Self::Possible => " (same name)",
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Use {
    pub user: Unit,
    pub file: FileId,
    pub offset: u32,
    pub certainty: Certainty,
}

/// A call in the body of a class whose first argument is a symbol, such as `has_many :posts`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Macro {
    pub class: DeclarationId,
    pub name: Name,
    pub subject: Name,
    pub file: FileId,
    pub offset: u32,
}

#[derive(Debug, Default)]
pub(crate) struct Usage {
    /// With what is used, by file and then by offset.
    pub uses: Vec<(Unit, Use)>,
    pub macros: Vec<Macro>,
    /// The calls and constants that nothing is known of but their name.
    unresolved: FxHashMap<Name, Vec<Use>>,
    by_used: FxHashMap<Unit, Vec<Use>>,
}

impl Usage {
    pub fn of(workspace: &Workspace) -> Self {
        let by_name = MethodsByName::of(workspace);
        let found: Vec<_> =
            sources(workspace).into_par_iter().map(|it| reader::read(workspace, &by_name, it)).collect();
        let mut usage = Self::default();
        for file in found {
            file.uses.iter().for_each(|&(used, it)| usage.by_used.entry(used).or_default().push(it));
            file.unresolved.into_iter().for_each(|(name, it)| usage.unresolved.entry(name).or_default().push(it));
            usage.uses.extend(file.uses);
            usage.macros.extend(file.macros);
        }
        usage
    }

    /// Those that are resolved or likely.
    pub fn uses_of(&self, unit: Unit) -> &[Use] {
        self.by_used.get(&unit).map_or(&[], Vec::as_slice)
    }

    pub fn unresolved_uses(&self, name: Name) -> &[Use] {
        self.unresolved.get(&name).map_or(&[], Vec::as_slice)
    }

    /// Like [`Unit::definition`], but a method that a macro makes is placed at the macro, not in its RBI.
    pub fn definition(&self, workspace: &Workspace, unit: Unit) -> Option<(FileId, u32)> {
        let written = unit.definition(workspace);
        let (Unit::Method(owner, name), Some((file, _))) = (unit, written) else { return written };
        let makes = |it: &&Macro| {
            it.class == owner.declaration && it.subject == name && (it.name == "scope" || it.is_association())
        };
        let maker = (workspace.origin(file) == Origin::Dsl).then(|| self.macros.iter().find(makes)).flatten();
        maker.map(|it| (it.file, it.offset)).or(written)
    }
}

impl Macro {
    pub fn is_association(&self) -> bool {
        ["belongs_to", "has_one", "has_many", "has_and_belongs_to_many"].contains(&self.name.as_str())
    }
}

pub(crate) fn sources(workspace: &Workspace) -> Vec<FileId> {
    workspace.files().filter(|&file| workspace.origin(file) == Origin::Source).collect()
}

/// The tests that are named after a file, as `post_test.rb` and `post_spec.rb` are after `post.rb`.
pub(crate) fn namesake_tests(workspace: &Workspace, file: FileId) -> Vec<FileId> {
    let stem = |path: &Path| path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
    let name = stem(workspace.path(file));
    let mut names = vec![format!("{name}_test"), format!("{name}_spec"), format!("test_{name}")];
    // RSpec's request specs leave the word out.
    names.extend(name.strip_suffix("_controller").map(|resource| format!("{resource}_spec")));
    let is_namesake = |&it: &FileId| names.contains(&stem(workspace.path(it))) && is_test(workspace.path(it));
    sources(workspace).into_iter().filter(is_namesake).collect()
}

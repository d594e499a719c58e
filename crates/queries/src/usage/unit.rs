//! The things that use one another, under the names that a programmer gives them.

use std::fmt;
use std::path::Path;

use serde::Serialize;
use tapioca_guardian::Guardian;
use tapioca_semantic::{DeclarationId, FileId, MethodId, Name, Origin, Owner, Side, Workspace};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Unit {
    /// All the definitions of a method, in the source and in RBIs. One that is called but missing has none.
    Method(Owner, Name),
    /// As a user, the body of a class or module.
    Constant(DeclarationId),
    /// The top level of a file.
    File(FileId),
}

impl Unit {
    pub fn of_method(workspace: &Workspace, id: MethodId) -> Self {
        Self::Method(home(workspace, id), workspace.method(id).name)
    }

    pub fn name(self, workspace: &Workspace) -> String {
        match self {
            Self::Method(owner, name) => method_name(&workspace.name(owner.declaration), owner.side, &name),
            Self::Constant(id) => workspace.name(id),
            Self::File(file) => workspace.path(file).to_string_lossy().into_owned(),
        }
    }

    /// The class or module that it is, or is part of.
    pub fn namespace(self, workspace: &Workspace) -> Option<DeclarationId> {
        match self {
            Self::Method(owner, _) => Some(owner.declaration),
            Self::Constant(id) if workspace.kind(id).is_namespace() => Some(id),
            Self::Constant(id) => Some(workspace.parent(id)),
            Self::File(_) => None,
        }
    }

    /// Of a method, the definition that says most: one with a sig, and else one that a person wrote.
    pub fn best_method(self, workspace: &Workspace) -> Option<MethodId> {
        let rank = |id: &MethodId| (workspace.method(*id).signatures.is_empty(), !is_handwritten(workspace, id.file));
        self.methods(workspace).iter().copied().min_by_key(rank)
    }

    pub fn methods(self, workspace: &Workspace) -> &[MethodId] {
        let Self::Method(owner, name) = self else { return &[] };
        workspace.find_method(owner, &name).map_or(&[], |member| member.definitions)
    }

    /// The file and offset of its definition: in the source if it has one there, and in the file named after it.
    pub fn definition(self, workspace: &Workspace) -> Option<(FileId, u32)> {
        let (places, stem): (Vec<_>, _) = match self {
            Self::File(file) => return Some((file, 0)),
            Self::Method(..) => {
                let places = self.methods(workspace).iter().map(|&id| (id.file, workspace.method(id).span.start));
                (places.collect(), String::new())
            }
            Self::Constant(id) => {
                let places = workspace.definitions(id).into_iter().map(|it| (it.file, it.span.start));
                (places.collect(), workspace.short_name(id).to_lowercase())
            }
        };
        let is_namesake =
            |file| workspace.path(file).file_stem().is_some_and(|it| it.to_string_lossy().replace('_', "") == stem);
        places.into_iter().min_by_key(|&(file, _)| {
            let origin = workspace.origin(file);
            // Gems reopen Ruby's classes, and applications those of gems.
            let is_first = matches!(self, Self::Constant(_)) && origin == Origin::BuiltIn;
            (!is_first, origin != Origin::Source, is_test(workspace.path(file)), !is_namesake(file), origin)
        })
    }
}

pub(crate) fn method_name(owner: &str, side: Side, name: &str) -> String {
    format!("{owner}{}{name}", if side == Side::Instance { '#' } else { '.' })
}

/// One line for each overload, under the name of the method's unit.
pub(crate) fn signatures(workspace: &Workspace, id: MethodId) -> Vec<String> {
    let prefix = workspace.method_name(id).len();
    workspace.display_signatures(id).into_iter().map(|line| line[prefix..].to_owned()).collect()
}

/// `Post#title` is declared in `Post::GeneratedAttributeMethods`, and the scope `Post.recent` in two more modules.
fn home(workspace: &Workspace, id: MethodId) -> Owner {
    let owner = workspace.method_owner(id);
    let class = workspace.parent(owner.declaration);
    if workspace.origin(id.file) != Origin::Dsl
        || class == DeclarationId::ROOT
        || !is_generated(workspace, owner.declaration)
    {
        return owner;
    }
    if workspace.short_name(owner.declaration) == "GeneratedAssociationRelationMethods" {
        return class.singleton();
    }
    [class.instance(), class.singleton()]
        .into_iter()
        .find(|&it| workspace.ancestors(it).contains(&owner))
        .unwrap_or(owner)
}

/// Whether only DSL RBIs define it.
pub(crate) fn is_generated(workspace: &Workspace, id: DeclarationId) -> bool {
    let definitions = workspace.definitions(id);
    !definitions.is_empty() && definitions.iter().all(|it| workspace.origin(it.file) == Origin::Dsl)
}

fn is_handwritten(workspace: &Workspace, file: FileId) -> bool {
    workspace.origin(file).is_handwritten()
}

pub(crate) fn is_test(path: &Path) -> bool {
    let mut folders = path.parent().into_iter().flatten().take_while(|it| *it != "app" && *it != "lib");
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    folders.any(|it| it == "test" || it == "tests" || it == "spec")
        || name.ends_with("_test.rb")
        || name.ends_with("_spec.rb")
}

/// No other code depends on a test or a migration.
pub(crate) fn is_api(path: &Path) -> bool {
    !is_test(path) && !path.to_string_lossy().contains("db/migrate/")
}

/// A line of a file, from 1.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
pub struct Site {
    pub file: String,
    pub line: usize,
}

impl Site {
    /// None in the built-in definitions, which are no files of the project.
    pub(crate) fn at(guardian: &Guardian, (file, offset): (FileId, u32)) -> Option<Self> {
        let source = guardian.file(guardian.workspace().path(file))?;
        Some(Self { file: source.path().to_string_lossy().into_owned(), line: source.line_of(offset as usize) })
    }
}

impl fmt::Display for Site {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}:{}", self.file, self.line)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_folder_of_the_application_may_be_called_test() {
        let tests = ["test/helper.rb", "plugins/x/spec/a.rb", "lib/a_test.rb", "test/lib/a.rb"];
        assert!(tests.iter().all(|path| is_test(Path::new(path))));
        assert!(
            !["app/models/test/run.rb", "lib/spec/parser.rb", "contest.rb"].iter().any(|it| is_test(Path::new(it)))
        );
    }
}

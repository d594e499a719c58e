//! Renames a class, a module or a constant.

use std::path::Path;

use tapioca_semantic::{DeclarationId, Origin};

use super::{Plan, Refusal, Rename, is_identifier, listed, refuse};
use crate::constant_sites::constant_sites;
use crate::{Access, Project, Symbol};

/// Rails works out tables, routes, views and queued jobs from the names of their subclasses.
const NAMED_BY_CONVENTION: [&str; 3] = ["ActiveRecord::Base", "AbstractController::Base", "ActiveJob::Base"];

impl Project {
    pub(super) fn renamable_constant(&self, id: DeclarationId) -> Result<Symbol, Refusal> {
        let (workspace, name) = (self.workspace(), self.workspace().name(id));
        let definitions = workspace.definitions(id);
        if let Some(base) = NAMED_BY_CONVENTION.iter().find(|base| self.descends_from(id, base))
            && self.is_own(&Symbol::Constant(id))
        {
            return refuse(format!("Rails derives other names from `{name}`, as from every {base}. Edit by hand."));
        }
        definitions.iter().try_for_each(|definition| self.require_editable(definition.file, &name))?;
        if !definitions.iter().any(|definition| workspace.origin(definition.file) == Origin::Source) {
            return refuse(format!("The project's source does not define `{name}`."));
        }
        Ok(Symbol::Constant(id))
    }

    pub(super) fn descends_from(&self, class: DeclarationId, base: &str) -> bool {
        let workspace = self.workspace();
        workspace
            .find_constant(base)
            .is_some_and(|base| workspace.ancestors(class.instance()).contains(&base.instance()))
    }

    pub(super) fn rename_constant(&self, id: DeclarationId, plan: &Plan, new: &str) -> Result<Rename, Refusal> {
        let workspace = self.workspace();
        if !is_identifier(new) || !new.starts_with(char::is_uppercase) {
            return refuse(format!("`{new}` cannot name a constant, which starts with a capital letter."));
        }
        let full_name = workspace.name(id);
        let sibling = format!("{}{new}", &full_name[..full_name.len() - plan.name.len()]);
        if workspace.find_constant(&sibling).is_some() {
            return refuse(format!("There is a `{sibling}` already."));
        }
        // Wherever either name is written, the other must not be in sight.
        for file in workspace.files().filter(|file| workspace.origin(*file).is_handwritten()) {
            let sites = constant_sites(workspace, file, |name, _| name == new || name == plan.name.as_str());
            for site in sites.iter().filter(|site| site.is_bare) {
                let sees = |name: &str| {
                    let path = tapioca_semantic::ConstantPath { rooted: false, segments: [name.into()][..].into() };
                    workspace.resolve(file, site.scope, &path).ok()
                };
                if sees(&plan.name) == Some(id) && sees(new).is_some() {
                    let place = listed(&self.place(file, site.span));
                    return refuse(format!("`{new}` means something else at {place}."));
                }
            }
        }

        let mut rename = Rename::default();
        let (old_stem, new_stem) = (underscore(&plan.name), underscore(new));
        let exists = |path: &Path| {
            self.guardian.file(path).is_some() || self.guardian.root().is_some_and(|root| root.join(path).exists())
        };
        for used in plan.uses.iter().filter(|_| workspace.kind(id).is_namespace() && old_stem != new_stem) {
            let path = &used.place.path;
            let folder = path.ancestors().skip(1).find(|folder| folder.ends_with(&old_stem));
            if let Some(folder) =
                folder.filter(|_| used.access == Access::Definition || self.defines_within(used.file, id))
            {
                return refuse(format!(
                    "The folder {} is named after `{}`. Edit by hand.",
                    folder.display(),
                    plan.name
                ));
            }
            let moved = (path.clone(), path.with_file_name(format!("{new_stem}.rb")));
            if used.access == Access::Definition
                && path.ends_with(format!("{old_stem}.rb"))
                && !rename.moves.contains(&moved)
            {
                if exists(&moved.1) {
                    return refuse(format!("The file would have to become {}, which exists.", moved.1.display()));
                }
                rename.moves.push(moved);
            }
        }
        if !rename.moves.is_empty() {
            self.follow_requires(&old_stem, &new_stem, &mut rename)?;
        }
        Ok(rename)
    }

    fn defines_within(&self, file: tapioca_semantic::FileId, namespace: DeclarationId) -> bool {
        let inner = self.workspace().constants_in(namespace);
        self.constants_defined_in(file).any(|(id, _)| inner.contains(&id))
    }

    /// Edits each `require` of a file that moves.
    fn follow_requires(&self, old_stem: &str, new_stem: &str, rename: &mut Rename) -> Result<(), Refusal> {
        for file in self.guardian.files().filter(|file| !file.is_rbi()) {
            for span in crate::words::occurrences(file.bytes(), old_stem) {
                let line = file.text(file.line_span(file.line_of(span.start)));
                let (before, after) =
                    (file.text(file.line_span(file.line_of(span.start)).start..span.start), &file.bytes()[span.end..]);
                let ends_path = matches!(after.strip_prefix(b".rb").unwrap_or(after), [b'"' | b'\'', ..]);
                let word = line.trim_start().split([' ', '(']).next().unwrap_or_default();
                if !ends_path
                    || !matches!(word, "require" | "require_relative" | "require_dependency" | "load" | "autoload")
                {
                    continue;
                }
                let written = format!("{}{old_stem}.rb", before.rsplit(['"', '\'']).next().unwrap_or_default());
                let beside = tapioca_guardian::in_project(Path::new("."), &file.path().with_file_name(&written));
                let is_moved = |(from, _): &(std::path::PathBuf, _)| {
                    if word == "require_relative" { *from == beside } else { from.ends_with(&written) }
                };
                if rename.moves.iter().any(is_moved) {
                    rename.edits.push(file.replace(span, new_stem));
                } else if word != "require_relative" && written.starts_with(['.', '#']) {
                    return refuse(format!(
                        "The file may or may not be the one loaded at {}.",
                        listed([&file.place(span)])
                    ));
                }
            }
        }
        match self.unindexed_use(old_stem) {
            Some(place) => {
                refuse(format!("The file's name also stands at {}, which is not analysed.", listed([&place])))
            }
            None => Ok(()),
        }
    }
}

/// `HTTPClient` gives `http_client`.
fn underscore(name: &str) -> String {
    let letters: Vec<_> = name.chars().collect();
    let mut stem = String::new();
    for (index, letter) in letters.iter().enumerate() {
        let ends_acronym = letters.get(index + 1).is_some_and(|next| next.is_lowercase());
        let follows = |previous: &char| *previous != '_' && (!previous.is_uppercase() || ends_acronym);
        if letter.is_uppercase() && letters[..index].last().is_some_and(follows) {
            stem.push('_');
        }
        stem.extend(letter.to_lowercase());
    }
    stem
}

//! Renames a symbol everywhere, or says why that cannot be done safely. Generated files are never edited.

mod constant;
mod method;
mod unindexed;
mod variable;

use std::fmt;
use std::path::PathBuf;

use tapioca_guardian::{Edit, Place};
use tapioca_semantic::{FileId, Origin};

use crate::words::{is_word_byte, occurrences, spelling};
use crate::{Project, References, Symbol, Use};

/// How many doubtful places a refusal lists.
const MAX_LISTED: usize = 5;
const KEYWORDS: &str = "BEGIN END __ENCODING__ __FILE__ __LINE__ alias and begin break case class def defined? do else \
    elsif end ensure false for if in module next nil not or redo rescue retry return self super then true undef unless \
    until when while yield";

#[derive(Clone, Debug, Default)]
pub struct Rename {
    /// Sorted by file and position.
    pub edits: Vec<Edit>,
    /// The files that are named after a class, with their new paths. They move after the edits are made.
    pub moves: Vec<(PathBuf, PathBuf)>,
}

/// Why there is no rename, in words for the user.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Refusal(pub String);

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

fn refuse<T>(reason: impl Into<String>) -> Result<T, Refusal> {
    Err(Refusal(reason.into()))
}

/// A symbol that can be renamed, given a name that is free.
struct Plan {
    symbol: Symbol,
    name: String,
    uses: Vec<Use>,
}

impl Project {
    /// The symbol's present name, unless it could not be renamed to anything.
    pub fn prepare_rename(&self, symbol: &Symbol) -> Result<String, Refusal> {
        Ok(self.plan(symbol)?.name)
    }

    pub fn rename(&self, symbol: &Symbol, new_name: &str) -> Result<Rename, Refusal> {
        let plan = self.plan(symbol)?;
        let is_writer = spelling(&plan.name) != plan.name;
        let new_name = if is_writer { format!("{}=", spelling(new_name)) } else { new_name.to_owned() };
        if new_name == plan.name {
            return Ok(Rename::default());
        }
        if KEYWORDS.split(' ').any(|keyword| keyword == new_name) {
            return refuse(format!("`{new_name}` is a keyword of Ruby."));
        }
        let mut rename = match &plan.symbol {
            Symbol::Constant(id) => self.rename_constant(*id, &plan, &new_name)?,
            Symbol::Method(ids) => self.rename_method(ids, &plan, &new_name)?,
            Symbol::Variable(variable) => self.rename_variable(variable, &plan, &new_name)?,
            Symbol::UnknownMethod(_) => Rename::default(),
        };
        for used in &plan.uses {
            rename.edits.extend(self.edit(used, &plan, spelling(&new_name)));
        }
        rename.edits.sort_by(|a, b| (&a.path, a.span.start).cmp(&(&b.path, b.span.start)));
        rename.edits.dedup();
        Ok(rename)
    }

    fn plan(&self, symbol: &Symbol) -> Result<Plan, Refusal> {
        let workspace = self.workspace();
        let (symbol, name) = match symbol {
            Symbol::Constant(id) => (self.renamable_constant(*id)?, workspace.short_name(*id)),
            Symbol::Method(ids) => self.renamable_method(ids)?,
            Symbol::Variable(variable) => (symbol.clone(), variable.name),
            Symbol::UnknownMethod(name) => {
                return refuse(format!("Which `{name}` this calls is not known. Rename it at its definition."));
            }
        };
        let (References { resolved, guesses }, word) = (self.references(&symbol), spelling(&name));
        if self.cancellation.is_cancelled() {
            return refuse("The rename was cancelled.");
        }
        if !guesses.is_empty() {
            let places = listed(guesses.iter().map(|it| &it.place));
            return refuse(format!(
                "`{name}` may or may not be meant at {places}. Give the receivers types, or edit by hand."
            ));
        }
        // `super` and `new` call a method without its name.
        let is_call_of = |used: &Use, word: &str| self.text_at(&used.place) == word;
        let uses: Vec<_> = resolved.into_iter().filter(|used| !is_call_of(used, "super")).collect();
        for used in &uses {
            self.require_editable(used.file, &name)?;
            if spelling(&self.text_at(&used.place)) != word {
                return refuse(format!("`{name}` is not written plainly at {}.", listed([&used.place])));
            }
        }
        let plan = Plan { symbol, name: name.to_string(), uses };
        let is_local = matches!(plan.symbol, Symbol::Variable(_)) && !name.starts_with('@');
        for file in workspace.files().filter(|file| !workspace.facts(*file).syntax_errors.is_empty()) {
            let is_concerned = !is_local || plan.uses.iter().any(|used| used.file == file);
            if is_concerned && workspace.text(file).is_some_and(|text| occurrences(text, word).next().is_some()) {
                return refuse(format!(
                    "{} has `{name}`, and a syntax error. Mend that first.",
                    workspace.path(file).display()
                ));
            }
        }
        match &plan.symbol {
            Symbol::Variable(variable) => self.check_variable(variable, &plan)?,
            Symbol::Method(_) => self.check_calls(&plan)?,
            _ => {}
        }
        match (!is_local).then(|| self.unindexed_use(word)).flatten() {
            Some(place) => {
                refuse(format!("`{word}` also stands at {}, which is not analysed. Edit by hand.", listed([&place])))
            }
            None => Ok(plan),
        }
    }

    fn require_editable(&self, file: FileId, name: &str) -> Result<(), Refusal> {
        let path = self.workspace().path(file);
        let shown = path.display();
        match self.workspace().origin(file) {
            Origin::Source | Origin::Shim if self.covers(path) => Ok(()),
            Origin::Source | Origin::Shim => {
                refuse(format!("`{name}` is in {shown}, which is no part of the project."))
            }
            Origin::BuiltIn => refuse(format!("`{name}` belongs to Ruby itself.")),
            Origin::Gem | Origin::Annotation => refuse(format!("`{name}` belongs to a gem: see {shown}.")),
            Origin::Dsl | Origin::Todo => refuse(format!(
                "`{name}` is declared in {shown}, which is generated. Edit the code that it comes from."
            )),
        }
    }

    fn text_at(&self, place: &Place) -> String {
        self.source(&place.path).map(|source| source.text(place.span.clone()).into_owned()).unwrap_or_default()
    }

    fn edit(&self, used: &Use, plan: &Plan, new: &str) -> Option<Edit> {
        let (source, old) = (self.source(&used.place.path)?, spelling(&plan.name));
        let span = used.place.span.start..used.place.span.start + old.len();
        // `total:` is short for `total: total`, and the key stays.
        let is_key = matches!(source.bytes().get(span.end..)?, [b':', rest @ ..] if rest.first() != Some(&b':'))
            && self.labels(used.file, old).contains(&span);
        Some(if is_key { source.insert(span.end + 1, &format!(" {new}")) } else { source.replace(span, new) })
    }

    /// Where a file has `name:` as a key.
    fn labels(&self, file: FileId, name: &str) -> Vec<std::ops::Range<usize>> {
        let Some(source) = self.source_of(file) else { return Vec::new() };
        let named = tapioca_index::parse(source.bytes(), |parsed| crate::mentions::mentions(&parsed.node(), name));
        named.into_iter().filter(|it| it.form == crate::mentions::Form::Label).map(|it| it.span).collect()
    }
}

/// Letters, digits and `_`, with no digit first.
fn is_identifier(name: &str) -> bool {
    !name.is_empty()
        && !name.starts_with(|it: char| it.is_ascii_digit())
        && name.bytes().all(is_word_byte)
        && !name.contains(char::is_whitespace)
}

fn listed<'a>(places: impl IntoIterator<Item = &'a Place>) -> String {
    let all: Vec<_> = places.into_iter().map(|it| format!("{}:{}", it.path.display(), it.start.line)).collect();
    match all.len().saturating_sub(MAX_LISTED) {
        0 => all.join(", "),
        more => format!("{} and {more} more", all[..MAX_LISTED].join(", ")),
    }
}

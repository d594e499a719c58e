//! Finds the symbol that someone means who has no cursor: by a name, or by a position that may be a little off.

use std::path::Path;

use tapioca_guardian::{Place, Position, SourceFile};
use tapioca_project::spelling::nearest;
use tapioca_semantic::Type;

use crate::words::{is_word_byte, occurrences, spelling};
use crate::{Error, Occurrence, Project, Result, Symbol};

/// How many lines above and below a position are tried.
const NEAR_LINES: usize = 2;
/// Each try analyses the file.
const MAX_WORDS_TRIED: usize = 20;

/// It needs a name, or a path with a line. Lines and columns count from 1.
#[derive(Clone, Copy, Debug, Default)]
pub struct Target<'a> {
    pub name: Option<&'a str>,
    /// A word such as `class` or `method`. It only chooses among several symbols.
    pub kind: Option<&'a str>,
    pub path: Option<&'a Path>,
    pub line: Option<usize>,
    pub column: Option<usize>,
}

#[derive(Clone, Debug)]
pub struct Found {
    /// At least one.
    pub occurrences: Vec<Occurrence>,
    /// What was taken, if that is not just what was asked for.
    pub note: Option<String>,
}

struct Located {
    occurrence: Occurrence,
    place: Place,
    /// False if the position was not on the symbol.
    is_exact: bool,
}

impl Project {
    pub fn locate(&self, Target { name, kind, path, line, column }: Target<'_>) -> Result<Found> {
        let file = path.map(|path| self.require_file(path)).transpose()?;
        if let Some((file, line)) = file.zip(line) {
            let near = self.find_near(file, line, column.unwrap_or(1), name);
            if let Some(Located { occurrence, place, is_exact }) = near {
                let (name, Position { line, column }) = (self.full_name(&occurrence.symbol), place.start);
                let note =
                    format!("The symbol nearest to that position is {name}, at line {line}, character {column}.");
                return Ok(Found { occurrences: vec![occurrence], note: (!is_exact).then_some(note) });
            }
            if name.is_none() {
                return Err(Error::new(format!("There is no symbol at or near {}:{line}.", file.path().display())));
            }
        }
        let name = name.ok_or_else(|| Error::new("Give a symbol's name, or a file and a line."))?.trim();
        let mut occurrences = file.map(|file| self.find_in_file(file, name)).unwrap_or_default();
        let is_elsewhere = occurrences.is_empty();
        if is_elsewhere {
            let unplaced = |symbol| Occurrence { symbol, span: 0..0, value: Type::Untyped };
            occurrences = self.find_named(name)?.into_iter().map(unplaced).collect();
        }
        let rank = |Occurrence { symbol, .. }: &Occurrence| {
            let is_defined_there = || self.items(symbol).iter().any(|item| Some(item.place.path.as_path()) == path);
            let is_unknown = matches!(symbol, Symbol::UnknownMethod(_));
            let is_variable = matches!(symbol, Symbol::Variable(_));
            (!kind.is_none_or(|kind| is_of_kind(symbol, kind)), is_unknown, is_variable, !is_defined_there())
        };
        let best = occurrences.iter().map(rank).min();
        occurrences.retain(|it| Some(rank(it)) == best);
        let note = file
            .filter(|_| is_elsewhere)
            .map(|it| format!("{} has no `{name}`, so the project's is taken.", it.path().display()));
        Ok(Found { occurrences, note })
    }

    /// The project's own symbols of this name, or else those of its RBIs. There is at least one.
    pub(crate) fn find_named(&self, name: &str) -> Result<Vec<Symbol>> {
        let mut symbols = self.symbols_named(name);
        if symbols.iter().any(|it| self.is_own(it)) {
            symbols.retain(|it| self.is_own(it));
        }
        if !symbols.is_empty() {
            return Ok(symbols);
        }
        Err(Error::new(match self.name_near(name) {
            Some(near) => format!("Nothing is named `{name}`. Did you mean `{near}`?"),
            None => format!("Nothing is named `{name}`. Names look like `Post`, `Post#title` and `Post.find`."),
        }))
    }

    fn name_near(&self, name: &str) -> Option<String> {
        let workspace = self.workspace();
        let (class, method) = name.split_once(['#', '.']).unwrap_or((name, ""));
        let candidates: Vec<(String, String)> = match workspace.find_constant(class) {
            Some(id) => [(id.instance(), '#'), (id.singleton(), '.')]
                .into_iter()
                .flat_map(|(owner, mark)| workspace.members(owner).into_iter().map(move |it| (it.name, mark)))
                .map(|(known, mark)| (known.to_string(), format!("{class}{mark}{known}")))
                .collect(),
            None => {
                let own = workspace.declarations().filter(|&id| self.is_own(&Symbol::Constant(id)));
                let rest = &name[class.len()..];
                own.map(|id| workspace.name(id)).map(|known| (known.clone(), known + rest)).collect()
            }
        };
        let word = if workspace.find_constant(class).is_some() { method } else { class };
        nearest(word, candidates.iter().map(|(spelling, meaning)| (spelling.as_str(), meaning))).cloned()
    }

    /// The different symbols that a file defines or uses under this name.
    fn find_in_file(&self, file: &SourceFile, name: &str) -> Vec<Occurrence> {
        let meant = name.contains(['#', '.', ':']).then(|| self.symbols_named(name));
        let mut found: Vec<Occurrence> = Vec::new();
        for span in occurrences(file.bytes(), short(name)).filter(|span| !span.is_empty()) {
            let Some(it) = self.symbol_at(file.path(), span.end - 1).filter(|it| is_written(file, it, name)) else {
                continue;
            };
            let is_this = |other: &Symbol| self.full_name(other) == self.full_name(&it.symbol);
            if meant.as_ref().is_none_or(|all| all.iter().any(is_this))
                && !found.iter().any(|known| known.symbol == it.symbol)
            {
                found.push(it);
            }
        }
        found
    }

    /// With a `name`, only a symbol that is written so will do.
    fn find_near(&self, file: &SourceFile, line: usize, column: usize, name: Option<&str>) -> Option<Located> {
        let fits = |it: &Located| name.is_none_or(|name| is_written(file, &it.occurrence, name));
        let nearby = (1..=NEAR_LINES).flat_map(|distance| [line.checked_add(distance), line.checked_sub(distance)]);
        [line].into_iter().chain(nearby.flatten()).filter(|&it| it > 0).find_map(|tried| {
            let span = file.line_span(tried);
            let text = &file.bytes()[span.clone()];
            let characters = (0..text.len()).filter(|&at| text[at] & 0xC0 != 0x80);
            let at = characters.clone().nth(column.saturating_sub(1)).unwrap_or(text.len());
            let starts = characters.filter(|&it| is_word_byte(text[it]) && (it == 0 || !is_word_byte(text[it - 1])));
            let distance = |start: usize| {
                let end = start + text[start..].iter().take_while(|byte| is_word_byte(**byte)).count();
                start.saturating_sub(at) + at.saturating_sub(end)
            };
            let mut starts: Vec<_> = starts.collect();
            starts.sort_by_cached_key(|&start| distance(start));
            let exact =
                (tried == line && !span.is_empty()).then(|| self.located(file, span.start + at, true)).flatten();
            let near = starts
                .into_iter()
                .take(MAX_WORDS_TRIED)
                .filter_map(|start| self.located(file, span.start + start, false));
            exact.into_iter().chain(near).find(fits)
        })
    }

    fn located(&self, file: &SourceFile, offset: usize, is_exact: bool) -> Option<Located> {
        let occurrence = self.symbol_at(file.path(), offset)?;
        Some(Located { place: file.place(occurrence.span.clone()), occurrence, is_exact })
    }
}

/// `title` for `Post#title=`.
fn short(name: &str) -> &str {
    spelling(name.rsplit(['#', '.', ':']).next().unwrap_or(name))
}

fn is_written(file: &SourceFile, occurrence: &Occurrence, name: &str) -> bool {
    spelling(file.text(occurrence.span.clone()).trim_end_matches(':')) == short(name)
}

/// The words are those of the Language Server Protocol's kinds of symbol.
fn is_of_kind(symbol: &Symbol, kind: &str) -> bool {
    let words: &[&str] = match symbol {
        Symbol::Constant(_) => &["class", "module", "constant", "namespace", "interface", "struct", "enum"],
        Symbol::Method(_) | Symbol::UnknownMethod(_) => &["method", "function", "constructor", "property", "attribute"],
        Symbol::Variable(_) => &["variable", "parameter", "field"],
    };
    words.iter().any(|word| word.eq_ignore_ascii_case(kind))
}

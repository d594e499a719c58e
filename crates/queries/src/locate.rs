//! Finds the symbol that someone means who has no cursor: by a name, or by a position that may be a little off.

use std::path::Path;

use tapioca_guardian::{Place, SourceFile};
use tapioca_project::spelling::nearest;

use crate::words::{is_word_byte, occurrences, spelling};
use crate::{Error, Occurrence, Project, Result, Symbol};

/// How many lines above and below a position are tried.
const NEAR_LINES: usize = 2;
/// Each try analyses the file.
const MAX_WORDS_TRIED: usize = 20;

#[derive(Clone, Debug)]
pub struct Located {
    pub occurrence: Occurrence,
    pub place: Place,
    /// False if the position was not on the symbol.
    pub is_exact: bool,
}

impl Project {
    /// The project's own symbols of this name, or else those of its RBIs. There is at least one.
    pub fn find_named(&self, name: &str) -> Result<Vec<Symbol>> {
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

    /// The different symbols that a file defines or uses under this name. Its definitions win over its uses.
    pub fn find_in_file(&self, path: &Path, name: &str) -> Vec<Located> {
        let Some(file) = self.guardian.file(path) else { return Vec::new() };
        let short = name.rsplit(['#', '.', ':']).next().unwrap_or(name);
        let meant = (short != name).then(|| self.symbols_named(name));
        let mut found: Vec<Located> = Vec::new();
        for span in occurrences(file.bytes(), spelling(short)).filter(|span| !span.is_empty()) {
            let Some(it) = self.located(file, span.end - 1, true) else { continue };
            let symbol = &it.occurrence.symbol;
            let is_meant = meant.as_ref().is_none_or(|all| all.iter().any(|meant| self.full_name(meant) == self.full_name(symbol)));
            let is_named = file.text(it.occurrence.span.clone()).trim_end_matches([':', '=']) == short.trim_end_matches('=');
            if is_meant && is_named && !found.iter().any(|known| known.occurrence.symbol == *symbol) {
                found.push(it);
            }
        }
        let rank = |it: &Located| match &it.occurrence.symbol {
            Symbol::Variable(_) => 2,
            Symbol::UnknownMethod(_) => 3,
            symbol => usize::from(!self.items(symbol).iter().any(|item| item.place.path == path)),
        };
        found.sort_by_cached_key(rank);
        found
    }

    /// `line` and `column` count from 1. With a `name`, only a symbol that is written so will do.
    pub fn find_near(&self, path: &Path, line: usize, column: usize, name: Option<&str>) -> Option<Located> {
        let file = self.guardian.file(path)?;
        let short = name.map(|name| spelling(name.rsplit(['#', '.', ':']).next().unwrap_or(name)));
        let fits = |it: &Located| short.is_none_or(|short| file.text(it.occurrence.span.clone()).trim_end_matches([':', '=']) == short);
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
            let exact = (tried == line && !span.is_empty()).then(|| self.located(file, span.start + at, true)).flatten();
            let near = starts.into_iter().take(MAX_WORDS_TRIED).filter_map(|start| self.located(file, span.start + start, false));
            exact.into_iter().chain(near).find(fits)
        })
    }

    fn located(&self, file: &SourceFile, offset: usize, is_exact: bool) -> Option<Located> {
        let occurrence = self.symbol_at(file.path(), offset)?;
        Some(Located { place: file.place(occurrence.span.clone()), occurrence, is_exact })
    }
}

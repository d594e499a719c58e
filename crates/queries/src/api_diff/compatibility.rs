//! Judges a change to one method or constant: does every use that was right stay right?

use tapioca_semantic::facts::{ParameterKind, Visibility};
use tapioca_semantic::{DeclarationKind, Name, Workspace};

use super::Level;
use super::surface::{ConstantShape, MethodShape, Overload, Union};

/// Why a change has its level. `{}` in the words stands for the name.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Reason {
    pub level: Level,
    pub words: &'static str,
    pub name: String,
    /// Whether it is about types, which the number and the names of a call's arguments do not settle.
    pub is_of_types: bool,
}

fn reason(level: Level, words: &'static str, name: impl ToString) -> Reason {
    Reason { level, words, name: name.to_string(), is_of_types: false }
}

pub(super) fn of_constant(old: &ConstantShape, new: &ConstantShape) -> Vec<Reason> {
    let word = |kind| match kind {
        DeclarationKind::Class => Some("class"),
        DeclarationKind::Module => Some("module"),
        DeclarationKind::Value => Some("value"),
        _ => None,
    };
    match (word(old.kind), word(new.kind)) {
        (Some(was), Some(is)) if was != is => vec![reason(Level::Major, "is now a {}", is)],
        (Some(_), Some(_)) => {
            let lost = old.own_ancestors.difference(&new.ancestors);
            let gained = new.own_ancestors.difference(&old.ancestors);
            let lost = lost.map(|name| reason(Level::Major, "loses the ancestor {}", name));
            lost.chain(gained.map(|name| reason(Level::Minor, "gains the ancestor {}", name))).collect()
        }
        _ => Vec::new(),
    }
}

/// `old` is public. `workspace` is the new state.
pub(super) fn of_method(workspace: &Workspace, old: &MethodShape, new: &MethodShape) -> Vec<Reason> {
    match new.visibility {
        Visibility::Private => return vec![reason(Level::Major, "is now {}", "private")],
        Visibility::Protected => return vec![reason(Level::Major, "is now {}", "protected")],
        Visibility::Public => {}
    }
    let mut reasons = Vec::new();
    for before in &old.overloads {
        let compared = new.overloads.iter().map(|after| of_overload(workspace, before, after));
        let nearest = compared.min_by_key(|found| (found.iter().map(|it| it.level).max(), found.len()));
        for found in nearest.into_iter().flatten() {
            if !reasons.contains(&found) {
                reasons.push(found);
            }
        }
    }
    if new.overloads.len() > old.overloads.len() && !old.overloads.is_empty() {
        reasons.push(reason(Level::Minor, "gains an overload", ""));
    }
    reasons.sort_by_key(|it| std::cmp::Reverse(it.level));
    reasons
}

fn of_overload(workspace: &Workspace, old: &Overload, new: &Overload) -> Vec<Reason> {
    let mut reasons = Vec::new();
    let mut add = |holds: bool, level, words| reasons.extend(holds.then(|| reason(level, words, "")));
    let ((old_least, old_most), (least, most)) = (old.arity(), new.arity());
    // To a method that takes no keywords, they are one more argument.
    let hash_became_keywords = !old.takes_keywords() && new.has(ParameterKind::KeywordRest);
    add(least > old_least, Level::Major, "needs more arguments");
    add(most.saturating_add(hash_became_keywords.into()) < old_most, Level::Major, "takes fewer arguments");
    add(least < old_least, Level::Minor, "needs fewer arguments");
    add(most > old_most && least <= old_least, Level::Minor, "takes more arguments");
    let keywords_became_hash = !new.takes_keywords() && (most > old_most || most == usize::MAX);
    let takes_any_keyword = new.has(ParameterKind::KeywordRest) || keywords_became_hash;
    add(old.has(ParameterKind::KeywordRest) && !takes_any_keyword, Level::Major, "no longer takes any keyword");
    add(!old.has(ParameterKind::KeywordRest) && new.has(ParameterKind::KeywordRest), Level::Minor, "takes any keyword");

    for (kind, name, _) in new.parameters.iter().filter(|(kind, ..)| kind.is_keyword()) {
        reasons.extend(match (old.keyword(*name).map(|(kind, ..)| kind), kind) {
            (Some(was), is) if was == is => None,
            (_, ParameterKind::RequiredKeyword) => Some(reason(Level::Major, "needs the keyword {}", name)),
            (Some(_), _) => Some(reason(Level::Minor, "no longer needs the keyword {}", name)),
            (None, _) => Some(reason(Level::Minor, "takes the keyword {}", name)),
        });
    }
    let dropped = old.parameters.iter().filter(|(kind, name, _)| kind.is_keyword() && new.keyword(*name).is_none());
    let dropped = dropped.filter(|_| !takes_any_keyword);
    reasons.extend(dropped.map(|(_, name, _)| reason(Level::Major, "no longer takes the keyword {}", name)));
    reasons.extend(of_types(workspace, old, new).into_iter().map(|it| Reason { is_of_types: true, ..it }));
    reasons
}

fn of_types(workspace: &Workspace, old: &Overload, new: &Overload) -> Vec<Reason> {
    let keywords = old.parameters.iter().filter(|(kind, ..)| kind.is_keyword());
    let pairs =
        old.positionals().zip(new.positionals()).chain(keywords.filter_map(|it| Some((it, new.keyword(it.1)?))));
    let mut reasons = Vec::new();
    for ((_, _, was), (_, name, is)) in pairs.filter(|(was, is)| was.2 != is.2) {
        reasons.push(match (fits(workspace, was, is), fits(workspace, is, was)) {
            (false, _) => reason(Level::Major, "accepts less for {}", name),
            (true, false) => reason(Level::Minor, "accepts more for {}", name),
            (true, true) => reason(Level::Patch, "declares {} differently", name),
        });
    }
    if old.returns != new.returns {
        reasons.push(match old.returns.contains("void") || fits(workspace, &new.returns, &old.returns) {
            true => reason(Level::Patch, "declares its result differently", ""),
            false if new.returns.difference(&old.returns).eq(["NilClass"]) => {
                reason(Level::Major, "may return {}", "nil")
            }
            false => reason(Level::Major, "returns another type", ""),
        });
    }
    reasons
}

/// Whether each value of one type is also of the other. An undeclared type fits both ways.
fn fits(workspace: &Workspace, narrow: &Union, wide: &Union) -> bool {
    let class = |name: &str| workspace.follow_aliases(workspace.find_constant(name)?);
    let is_kind_of = |narrow: &str, wide: &str| {
        let [narrow_class, wide_class] = [narrow, wide].map(|it| it.split('[').next().unwrap_or(it));
        let is_loose =
            narrow_class == wide_class && [narrow, wide].iter().any(|it| it.contains("T.untyped") || !it.contains('['));
        let inherits = |(narrow, wide): (_, _)| {
            let owners = workspace.ancestors(tapioca_semantic::DeclarationId::instance(narrow));
            owners.iter().any(|it| it.declaration == wide)
        };
        narrow == wide || is_loose || class(narrow).zip(class(wide)).is_some_and(inherits)
    };
    wide.is_empty() || narrow.iter().all(|narrow| wide.iter().any(|wide| is_kind_of(narrow, wide)))
}

type Parameter = (ParameterKind, Name, Union);

impl Overload {
    fn has(&self, wanted: ParameterKind) -> bool {
        self.parameters.iter().any(|(kind, ..)| *kind == wanted)
    }

    fn takes_keywords(&self) -> bool {
        self.parameters.iter().any(|(kind, ..)| !kind.is_positional())
    }

    fn positionals(&self) -> impl Iterator<Item = &Parameter> {
        self.parameters.iter().filter(|(kind, ..)| kind.is_positional())
    }

    fn keyword(&self, wanted: Name) -> Option<&Parameter> {
        self.parameters.iter().find(|(kind, name, _)| kind.is_keyword() && *name == wanted)
    }

    /// The least and the most positional arguments.
    fn arity(&self) -> (usize, usize) {
        let least = self.positionals().filter(|(kind, ..)| *kind == ParameterKind::Required).count();
        (least, if self.has(ParameterKind::Rest) { usize::MAX } else { self.positionals().count() })
    }
}

//! Sorbet's error 4010, as its namer raises it.

use std::collections::BTreeSet;
use std::path::PathBuf;

use rustc_hash::FxHashMap;

use super::outline::{Method, Parameter, ParameterKind, RbiOutline};
use crate::sigil::Sigil;

/// Owner, whether on its singleton class, and name.
type MethodKey<'a> = (&'a str, bool, &'a str);

/// One of the distinct parameter lists that a method has had.
#[derive(Clone, Copy)]
struct Version<'a> {
    parameters: &'a [Parameter],
    /// The file that first had it, unless that is in the payload.
    file: Option<&'a RbiOutline>,
}

enum Mismatch {
    /// In length or in a keyword's name. Sorbet's message points to the "Previous definition".
    Signature,
    /// In whether a parameter is a keyword or a splat.
    Kind,
}

pub(super) fn find(payload: &[RbiOutline], files: &[&RbiOutline]) -> Vec<PathBuf> {
    let mut methods = payload_methods(payload);
    let mut involved = BTreeSet::new();
    for &file in files {
        for method in &file.methods {
            let versions = methods.entry(key(file, method)).or_default();
            // A known list is compared again with the one it replaced, so each repeat of a clash is an error too.
            let known = versions.iter().position(|version| is_same(version.parameters, &method.parameters));
            if let Some(previous) = versions[..known.unwrap_or(versions.len())].last()
                && file.sigil >= Some(Sigil::True)
                && let Some(mismatch) = mismatch(previous.parameters, &method.parameters)
            {
                involved.insert(file.path.as_os_str());
                if let (Mismatch::Signature, Some(earlier)) = (mismatch, previous.file) {
                    involved.insert(earlier.path.as_os_str());
                }
            }
            if known.is_none() {
                versions.push(Version { parameters: &method.parameters, file: Some(file) });
            }
        }
    }
    involved.into_iter().map(PathBuf::from).collect()
}

fn key<'a>(file: &'a RbiOutline, method: &'a Method) -> MethodKey<'a> {
    (file.scope_name(method.scope), method.singleton, &method.name)
}

/// The payload is stored already resolved, so there an alias stands for its target.
fn payload_methods(payload: &[RbiOutline]) -> FxHashMap<MethodKey<'_>, Vec<Version<'_>>> {
    let mut methods: FxHashMap<MethodKey<'_>, Vec<Version<'_>>> = FxHashMap::default();
    for file in payload {
        for method in &file.methods {
            let parameters = &method.parameters;
            let versions = methods.entry(key(file, method)).or_default();
            if !versions.iter().any(|version| is_same(version.parameters, parameters)) {
                versions.push(Version { parameters, file: None });
            }
        }
    }
    for file in payload {
        for alias in &file.method_aliases {
            let owner = file.scope_name(alias.scope);
            if let Some(target) =
                methods.get(&(owner, alias.singleton, &alias.target)).and_then(|it| it.last()).copied()
            {
                methods.entry((owner, alias.singleton, &alias.name)).or_insert_with(|| vec![target]);
            }
        }
    }
    methods
}

/// Every method takes a block in Sorbet, declared or not.
fn without_block(parameters: &[Parameter]) -> &[Parameter] {
    match parameters {
        [rest @ .., last] if last.kind == ParameterKind::Block => rest,
        all => all,
    }
}

fn is_keyword(parameter: &Parameter) -> bool {
    use ParameterKind::{KeywordRest, OptionalKeyword, RequiredKeyword};
    matches!(parameter.kind, RequiredKeyword | OptionalKeyword | KeywordRest)
}

fn is_splat(parameter: &Parameter) -> bool {
    matches!(parameter.kind, ParameterKind::Rest | ParameterKind::KeywordRest)
}

/// The name that Sorbet stores for a keyword parameter, which is the same for every `**`.
fn stored_keyword(parameter: &Parameter) -> Option<&str> {
    match parameter.kind {
        ParameterKind::KeywordRest if parameter.name != "..." => Some("<kwargs>"),
        _ => is_keyword(parameter).then_some(&parameter.name),
    }
}

/// Whether Sorbet keeps both lists in one symbol. Unlike in [`mismatch`], having a default counts.
pub(super) fn is_same(earlier: &[Parameter], later: &[Parameter]) -> bool {
    let (earlier, later) = (without_block(earlier), without_block(later));
    earlier.len() == later.len()
        && earlier.iter().zip(later).all(|(a, b)| a.kind == b.kind && stored_keyword(a) == stored_keyword(b))
}

fn mismatch(earlier: &[Parameter], later: &[Parameter]) -> Option<Mismatch> {
    let (earlier, later) = (without_block(earlier), without_block(later));
    if earlier.len() != later.len() {
        return Some(Mismatch::Signature);
    }
    earlier.iter().zip(later).find_map(|(a, b)| {
        if is_keyword(a) != is_keyword(b) || is_splat(a) != is_splat(b) {
            Some(Mismatch::Kind)
        } else {
            // The stored name is compared with the written one, so lists with `**` clash even over a default.
            stored_keyword(a).filter(|&name| name != b.name).map(|_| Mismatch::Signature)
        }
    })
}

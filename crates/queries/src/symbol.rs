//! Finds what a position or a name stands for.

use std::ops::Range;
use std::path::Path;

use tapioca_index::parse;
use tapioca_semantic::facts::{Method, MethodKind};
use tapioca_semantic::{DeclarationId, FileId, Member, MethodId, Name, Span, Type, VariableHome};

use crate::Project;
use crate::constant_sites::constant_sites;
use crate::mentions::{Form, mentions};
use crate::words::{is_word, is_word_byte, spelling};

/// It holds ids of the workspace, so it is good only until the next edit.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Symbol {
    Constant(DeclarationId),
    /// Every definition of it, in the source and in RBIs. There is at least one.
    Method(Vec<MethodId>),
    /// Called on a receiver whose type is unknown, or that lacks it.
    UnknownMethod(Name),
    Variable(Variable),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Variable {
    pub file: FileId,
    pub name: Name,
    pub home: VariableHome,
}

/// A symbol at one place in a file.
#[derive(Clone, Debug)]
pub struct Occurrence {
    pub symbol: Symbol,
    pub span: Range<usize>,
    /// The type of the expression there.
    pub value: Type,
}

impl Project {
    /// The offset may be just behind the name.
    pub fn symbol_at(&self, path: &Path, offset: usize) -> Option<Occurrence> {
        let workspace = self.workspace();
        let (file, at) = (workspace.file(path)?, u32::try_from(offset).ok()?);
        // In `list[index]` the operator's span holds the argument, and in `a.b` one name ends where no other starts.
        let rank = |name: Name, span: Span| (!is_word(&name), span.end == at, span.end - span.start);
        let mut found = Vec::new();
        let mut add = |name, span: Span, symbol, value| {
            found.push((rank(name, span), Occurrence { symbol, span: span.range(), value }));
        };
        for site in constant_sites(workspace, file, |_, span| span.touches(at)) {
            if let Some(id) = site.declaration {
                add(workspace.short_name(id), site.span, Symbol::Constant(id), workspace.constant_type(id));
            }
        }
        for id in workspace.methods_in(file) {
            let method = workspace.method(id);
            if method.name_span.touches(at) && is_written_out(method) {
                add(method.name, method.name_span, self.method_symbol(id), Type::Untyped);
            }
        }
        if workspace.text(file).is_some() {
            let analysis = self.analysis(file);
            for used in analysis.variables.iter().filter(|used| used.span.touches(at)) {
                let variable = Variable { file, name: used.name, home: used.home };
                add(used.name, used.span, Symbol::Variable(variable), used.value.clone());
            }
            for call in analysis.calls.iter().filter(|call| call.name_span.touches(at)) {
                let is_known = !call.targets.is_empty();
                let symbol =
                    if is_known { Symbol::Method(call.targets.to_vec()) } else { Symbol::UnknownMethod(call.name) };
                add(call.name, call.name_span, symbol, call.result.clone());
            }
        }
        let best = found.into_iter().min_by_key(|(rank, _)| *rank).map(|(_, occurrence)| occurrence);
        best.or_else(|| self.method_named_by_symbol(file, offset))
    }

    /// As in `before_action :authorize` or `has_many :posts`.
    fn method_named_by_symbol(&self, file: FileId, offset: usize) -> Option<Occurrence> {
        let text = self.workspace().text(file)?;
        let start = offset - text.get(..offset)?.iter().rev().take_while(|byte| is_word_byte(**byte)).count();
        let mut end = offset + text[offset..].iter().take_while(|byte| is_word_byte(**byte)).count();
        end += usize::from(matches!(text.get(end), Some(b'?' | b'!')));
        let name = str::from_utf8(&text[start..end]).ok()?;
        let member = self.own_method(file, start, name)?;
        let mention =
            parse(text, |parsed| mentions(&parsed.node(), name)).into_iter().find(|it| it.span.start == start)?;
        let symbol = Symbol::Method(member.definitions.to_vec());
        let is_symbol = matches!(mention.form, Form::OwnMethod | Form::Symbol);
        is_symbol.then_some(Occurrence { symbol, span: mention.span, value: Type::Untyped })
    }

    /// A method of the class around `offset`, on either side.
    pub(crate) fn own_method(&self, file: FileId, offset: usize, name: &str) -> Option<Member<'_>> {
        let workspace = self.workspace();
        let class = workspace.scope_declaration(file, workspace.scope_at(file, offset as u32));
        [class.instance(), class.singleton()].into_iter().find_map(|owner| workspace.find_method(owner, name))
    }

    /// A definition with its twins: those in RBIs, and the copy that `module_function` makes.
    pub fn method_symbol(&self, id: MethodId) -> Symbol {
        let workspace = self.workspace();
        let Method { name, name_span, .. } = *workspace.method(id);
        let is_copy =
            |it: &MethodId| (workspace.method(*it).name, workspace.method(*it).name_span) == (name, name_span);
        let with_twins = |it: MethodId| match workspace.find_method(workspace.method_owner(it), &name) {
            Some(member) if member.definitions.contains(&it) => member.definitions.to_vec(),
            _ => vec![it],
        };
        Symbol::Method(workspace.methods_in(id.file).filter(is_copy).flat_map(with_twins).collect())
    }

    /// What `Post`, `Admin::Post`, `Post#title`, `Post.find` or a bare `title` can mean; the project's own come first.
    /// A constant's leading namespaces may be left out.
    pub fn symbols_named(&self, name: &str) -> Vec<Symbol> {
        let (workspace, name) = (self.workspace(), name.trim());
        let Some(split) = name.find(['#', '.']) else {
            let constants = self.constants_named(name).into_iter().map(Symbol::Constant);
            return constants.chain(self.methods_named(name)).collect();
        };
        let (class, method) = (&name[..split], &name[split + 1..]);
        if class.is_empty() {
            return self.methods_named(method);
        }
        let find = |class: DeclarationId| {
            let class = workspace.follow_aliases(class)?;
            let instance = || workspace.find_method(class.instance(), method);
            // People write `Post.title` for an instance method too.
            let singleton = name[split..].starts_with('.').then(|| workspace.find_method(class.singleton(), method));
            Some(Symbol::Method(singleton.flatten().or_else(instance)?.definitions.to_vec()))
        };
        self.constants_named(class).into_iter().filter_map(find).collect()
    }

    fn constants_named(&self, name: &str) -> Vec<DeclarationId> {
        let workspace = self.workspace();
        if let Some(exact) = workspace.find_constant(name) {
            return vec![exact];
        }
        let (last, suffix) = (name.rsplit("::").next().unwrap_or(name), format!("::{name}"));
        let is_match = |id: &DeclarationId| workspace.short_name(*id) == last && workspace.name(*id).ends_with(&suffix);
        let mut found: Vec<_> = workspace.declarations().filter(is_match).collect();
        found.sort_by_cached_key(|&id| (!self.is_own(&Symbol::Constant(id)), workspace.name(id)));
        found
    }

    pub(crate) fn methods_named(&self, name: &str) -> Vec<Symbol> {
        let (workspace, Some(name)) = (self.workspace(), Name::from_existing(name)) else { return Vec::new() };
        let all = workspace.files().flat_map(|file| workspace.methods_in(file));
        let mut found = Vec::new();
        for symbol in all.filter(|id| workspace.method(*id).name == name).map(|id| self.method_symbol(id)) {
            if !found.contains(&symbol) {
                found.push(symbol);
            }
        }
        found.sort_by_cached_key(|symbol| !self.is_own(symbol));
        found
    }

    /// Whether a file that the project's people wrote defines it.
    pub fn is_own(&self, symbol: &Symbol) -> bool {
        let workspace = self.workspace();
        match symbol {
            Symbol::Constant(id) => {
                workspace.definitions(*id).iter().any(|it| workspace.origin(it.file).is_handwritten())
            }
            Symbol::Method(ids) => ids.iter().any(|id| workspace.origin(id.file).is_handwritten()),
            Symbol::UnknownMethod(_) => false,
            Symbol::Variable(_) => true,
        }
    }

    /// `Admin::Post`, `Post#title` or `@title`. [`Project::symbols_named`] reads the first two.
    pub fn full_name(&self, symbol: &Symbol) -> String {
        match symbol {
            Symbol::Constant(id) => self.workspace().name(*id),
            Symbol::Method(ids) => ids.first().map(|id| self.workspace().method_name(*id)).unwrap_or_default(),
            Symbol::UnknownMethod(name) | Symbol::Variable(Variable { name, .. }) => name.to_string(),
        }
    }
}

/// Whether the method's name stands at its `name_span`. That of a struct's `initialize` does not.
pub(crate) fn is_written_out(method: &Method) -> bool {
    let is_implied = method.kind == MethodKind::Attribute && method.name == "initialize";
    !is_implied && [method.name.len(), spelling(&method.name).len()].contains(&method.name_span.range().len())
}

//! Questions about declarations, constants and methods.

use rustc_hash::FxHashSet;

use crate::facts::*;
use crate::model::*;
use crate::syntax::{ConstantPath, Name, Span};
use crate::workspace::{FileId, Workspace};

/// A place where a class, module or constant is defined or reopened.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Definition {
    pub file: FileId,
    pub name_span: Span,
    pub span: Span,
}

/// A constant that Sorbet cannot resolve, named as Sorbet lists it.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct MissingConstant {
    pub name: String,
    pub is_superclass: bool,
}

impl Workspace {
    /// Every class, module and constant.
    pub fn declarations(&self) -> impl Iterator<Item = DeclarationId> {
        self.model().ids().filter(|&id| self.kind(id) != DeclarationKind::Template)
    }

    /// Finds `A::B` from the top level.
    pub fn find_constant(&self, name: &str) -> Option<DeclarationId> {
        let model = self.model();
        name.trim_start_matches("::").split("::").try_fold(DeclarationId::ROOT, |namespace, segment| {
            model.member(model.follow_aliases(namespace)?, Name::from_existing(segment)?)
        })
    }

    /// Resolves a path as Ruby does, as if it were written in `scope`.
    pub fn resolve(&self, file: FileId, scope: ScopeId, path: &ConstantPath) -> Resolution {
        self.model().resolve_skipping(&self.files, (file, scope), path, Rules::Ruby, None)
    }

    /// Like [`Workspace::resolve`], for a name such as `A::B` that is written at a byte of the file.
    pub fn resolve_at(&self, file: FileId, offset: u32, name: &str) -> Resolution {
        let segments = name.trim_start_matches("::").split("::").map(Name::from).collect();
        self.resolve(file, self.scope_at(file, offset), &ConstantPath { rooted: name.starts_with("::"), segments })
    }

    /// The innermost class or module around a byte of the file.
    pub fn scope_at(&self, file: FileId, offset: u32) -> ScopeId {
        let index = self.facts(file).scopes.iter().rposition(|scope| {
            matches!(scope.kind, ScopeKind::Class(_) | ScopeKind::Module(_))
                && (scope.name_span.end..scope.span.end).contains(&offset)
        });
        index.map_or(ScopeId::TOP, |index| ScopeId(index as u32))
    }

    pub fn scope_declaration(&self, file: FileId, scope: ScopeId) -> DeclarationId {
        self.model().scope(file, scope)
    }

    /// The constants that Sorbet would fail to resolve in the project's files, sorted and without repeats.
    pub fn missing_constants(&self, reads_rbs_comments: bool) -> Vec<MissingConstant> {
        use rayon::prelude::*;
        let model = self.model();
        let files: Vec<_> = self.files().filter(|&file| self.origin(file) != crate::Origin::BuiltIn).collect();
        let missing_in = |file: FileId| {
            let references = self.facts(file).references.iter();
            references.filter(move |it| reads_rbs_comments || it.role != Role::Comment).filter_map(move |reference| {
                let Reference { scope, path, role, .. } = reference;
                let stop = model.resolve_skipping(&self.files, (file, *scope), path, Rules::Sorbet, None).err()?;
                let namespace =
                    if stop.namespace == DeclarationId::ROOT { String::new() } else { self.name(stop.namespace) };
                let rest = ConstantPath { rooted: true, segments: path.segments[stop.segment..].into() };
                Some(MissingConstant { name: format!("{namespace}{rest}"), is_superclass: *role == Role::Superclass })
            })
        };
        let mut missing: Vec<_> = files.into_par_iter().flat_map_iter(missing_in).collect();
        missing.sort_by(|a, b| a.name.cmp(&b.name).then(b.is_superclass.cmp(&a.is_superclass)));
        missing.dedup_by(|later, first| later.name == first.name);
        missing
    }

    /// The full name, without a leading `::`.
    pub fn name(&self, id: DeclarationId) -> String {
        self.model().qualified_name(id)
    }

    pub fn short_name(&self, id: DeclarationId) -> Name {
        self.model().get(id).name
    }

    /// The class or module that has it as a constant.
    pub fn parent(&self, id: DeclarationId) -> DeclarationId {
        self.model().get(id).parent
    }

    pub fn kind(&self, id: DeclarationId) -> DeclarationKind {
        self.model().get(id).kind
    }

    /// What an alias stands for, if that is known. Anything else stands for itself.
    pub fn follow_aliases(&self, id: DeclarationId) -> Option<DeclarationId> {
        self.model().follow_aliases(id)
    }

    pub fn definitions(&self, id: DeclarationId) -> Vec<Definition> {
        let declaration = self.model().get(id);
        let bodies = declaration.bodies.iter().filter_map(|&(file, scope)| {
            let Scope { kind, name_span, span, .. } = self.facts(file).scope(scope);
            matches!(kind, ScopeKind::Class(_) | ScopeKind::Module(_)).then_some(Definition {
                file,
                name_span: *name_span,
                span: *span,
            })
        });
        let assignments = declaration.assignments.iter().map(|&(file, index)| {
            let Constant { name_span, span, .. } = self.facts(file).constants[index as usize];
            Definition { file, name_span, span }
        });
        bodies.chain(assignments).collect()
    }

    /// The constants directly inside a class or module.
    pub fn constants_in(&self, namespace: DeclarationId) -> &[DeclarationId] {
        self.model().children(namespace)
    }

    /// The constants that a bare name can mean in a scope, nearest first.
    pub fn visible_constants(&self, file: FileId, scope: ScopeId) -> Vec<DeclarationId> {
        let model = self.model();
        let inherited = self.ancestors(model.scope(file, scope).instance()).iter().map(|owner| owner.declaration);
        let namespaces = model.lexical_scopes(&self.files, file, scope).chain(inherited).chain([DeclarationId::ROOT]);
        let mut seen = FxHashSet::default();
        namespaces.flat_map(|it| model.children(it)).copied().filter(|&id| seen.insert(self.short_name(id))).collect()
    }

    pub fn superclass(&self, class: DeclarationId) -> Option<DeclarationId> {
        self.model().superclass(class)
    }

    /// The order in which methods are looked up, the owner included.
    pub fn ancestors(&self, owner: Owner) -> &[Owner] {
        &self.model().ancestry(owner).owners
    }

    /// Whether some ancestor is unresolved, computed, or described by no file.
    pub fn has_unknown_ancestor(&self, owner: Owner) -> bool {
        self.model().ancestry(owner).unknown_from.is_some()
    }

    pub fn subclasses(&self, class: DeclarationId) -> Vec<DeclarationId> {
        let heirs = self.model().heirs(class).iter().map(|heir| heir.declaration);
        heirs.filter(|&heir| self.superclass(heir) == Some(class)).collect()
    }

    /// All that inherit from or mix in an owner, directly or not.
    pub fn descendants(&self, owner: Owner) -> Vec<Owner> {
        let mut descendants = self.model().descendants(owner);
        descendants.retain(|it| self.kind(it.declaration) != DeclarationKind::Template);
        descendants
    }

    pub fn find_method(&self, receiver: Owner, name: &str) -> Option<Member<'_>> {
        self.model().find_method(&self.files, receiver, Name::from_existing(name)?)
    }

    /// Every method of a receiver: the nearest ancestor's first, and by name within an ancestor.
    pub fn members(&self, receiver: Owner) -> Vec<Member<'_>> {
        let (ancestry, mut seen, mut members) = (self.model().ancestry(receiver), FxHashSet::default(), Vec::new());
        for (position, &owner) in ancestry.owners.iter().enumerate() {
            let (start, is_certain) = (members.len(), ancestry.unknown_from.is_none_or(|unknown| position < unknown));
            let own = self.model().table(&self.files, owner).methods.iter().filter(|(name, _)| seen.insert(**name));
            members.extend(own.map(|(&name, definitions)| Member { name, owner, definitions, is_certain }));
            members[start..].sort_unstable_by_key(|member| member.name);
        }
        members
    }

    /// The names of [`Workspace::members`], faster, but in no order and with repeats.
    pub fn method_names(&self, receiver: Owner) -> impl Iterator<Item = Name> {
        let tables = self.ancestors(receiver).iter().map(|&owner| self.model().table(&self.files, owner));
        tables.flat_map(|table| table.methods.keys().copied())
    }

    /// The methods that a file defines, in the order of [`FileFacts::methods`].
    pub fn methods_in(&self, file: FileId) -> impl Iterator<Item = MethodId> + use<> {
        (0..self.facts(file).methods.len() as u32).map(move |index| MethodId { file, index })
    }

    pub fn method(&self, id: MethodId) -> &Method {
        &self.facts(id.file).methods[id.index as usize]
    }

    pub fn method_owner(&self, id: MethodId) -> Owner {
        let Holder { scope, side } = self.method(id).holder;
        Owner { declaration: self.model().scope(id.file, scope), side }
    }

    /// `Post#title` or `Post.find`.
    pub fn method_name(&self, id: MethodId) -> String {
        let Owner { declaration, side } = self.method_owner(id);
        format!("{}{}{}", self.name(declaration), if side == Side::Instance { '#' } else { '.' }, self.method(id).name)
    }
}

//! Tells an edit that only its own file can notice from one that others can.

use std::hash::{Hash, Hasher};
use std::path::Path;

use rustc_hash::FxHasher;
use tapioca_semantic::facts::{ConstantValue, Role, ScopeKind, TypeExpr};

use crate::Project;

impl Project {
    /// A digest of what a file declares: names, ancestors, parameters and types, but no bodies and no positions.
    pub fn interface_digest(&self, path: &Path) -> Option<u64> {
        let workspace = self.workspace();
        let file = workspace.file(path)?;
        let facts = workspace.facts(file);
        let shown = |written: &TypeExpr| workspace.display_written(file, written);
        let digest = &mut FxHasher::default();
        for scope in &facts.scopes {
            if let ScopeKind::Class(path) | ScopeKind::Module(path) | ScopeKind::Reopened(path) = &scope.kind {
                (scope.parent, &path.segments).hash(digest);
            }
        }
        for ancestor in facts.references.iter().filter(|it| matches!(it.role, Role::Superclass | Role::Mixin)) {
            (ancestor.scope, &ancestor.path.segments).hash(digest);
        }
        facts.mixins.iter().for_each(|mixin| (mixin.holder.side, mixin.kind as u8).hash(digest));
        for constant in &facts.constants {
            (constant.scope, &constant.path.segments).hash(digest);
            match &constant.value {
                ConstantValue::Value(written) | ConstantValue::TypeAlias(written) => shown(written).hash(digest),
                ConstantValue::Alias(target) => facts.reference(*target).path.segments.hash(digest),
                ConstantValue::TypeMember { fixed, .. } => fixed.as_ref().map(shown).hash(digest),
            }
        }
        for method in &facts.methods {
            (method.holder.scope, method.holder.side, method.name, method.visibility as u8).hash(digest);
            method.parameters.iter().for_each(|parameter| (parameter.name, parameter.kind as u8).hash(digest));
            for signature in &method.signatures {
                let parameters = signature.parameters.iter().map(|(_, written)| written);
                parameters.chain(&signature.block).chain([&signature.returns]).for_each(|it| shown(it).hash(digest));
            }
        }
        facts.variables.iter().for_each(|variable| (variable.name, shown(&variable.declared)).hash(digest));
        Some(digest.finish())
    }
}

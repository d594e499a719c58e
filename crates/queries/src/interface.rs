//! Tells an edit that only its own file can notice from one that others can.

use std::hash::{Hash, Hasher};
use std::path::Path;

use rustc_hash::FxHasher;
use tapioca_semantic::facts::{ConstantValue, TypeExpr};

use crate::Project;

impl Project {
    /// Makes an edit to a file, and tells whether other files can notice it.
    pub(crate) fn changes_interface(&mut self, path: &Path, edit: impl FnOnce(&mut Self)) -> bool {
        let state = |project: &Self| (project.workspace().revision(), project.types_digest(path));
        let before = state(self);
        edit(self);
        state(self) != before
    }

    /// Of what the workspace's revision leaves out: parameters and types.
    fn types_digest(&self, path: &Path) -> Option<u64> {
        let workspace = self.workspace();
        let file = workspace.file(path)?;
        let facts = workspace.facts(file);
        let shown = |written: &TypeExpr| workspace.display_written(file, written);
        let digest = &mut FxHasher::default();
        for constant in &facts.constants {
            match &constant.value {
                ConstantValue::Value(written) | ConstantValue::TypeAlias(written) => shown(written).hash(digest),
                ConstantValue::Alias(target) => facts.reference(*target).path.segments.hash(digest),
                ConstantValue::TypeMember { fixed, .. } => fixed.as_ref().map(shown).hash(digest),
            }
        }
        for method in &facts.methods {
            format!("{:?} {:?}", method.kind, method.visibility).hash(digest);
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

//! Methods that a macro may have made, though no file shows how: `def_node_matcher :literal?`, `monetize :price`.

use super::*;
use crate::Origin;

/// Macros for which `dsl` writes RBIs. Where a project has those, a missing method means that they are stale.
const COMPILED: &str = "aasm accepts_nested_attributes_for alias_attribute attribute belongs_to composed_of \
    delegated_type enum has_and_belongs_to_many has_many has_many_attached has_one has_one_attached has_rich_text \
    has_secure_password has_secure_token scope state_machine store store_accessor typed_store";

/// How the names of macros start that refer to a method and make none.
const REFERRING: &str = "after append_ around before helper_method layout memoize prepend_ rescue_from set_callback \
    setup skip_ teardown validate";

impl Walker<'_> {
    /// Whether the body of one of the ancestors passes this name to a macro.
    pub(super) fn is_named_to_macro(&self, owner: Owner, name: Name) -> bool {
        let (workspace, stem) = (self.workspace, name.trim_end_matches(['=', '?', '!']));
        let class = owner.declaration;
        let ancestors = workspace.ancestors(owner).iter().chain(workspace.ancestors(class.instance()));
        let declarations = ancestors.map(|it| workspace.model().get(it.declaration)).filter(|it| !it.is_universal);
        declarations.flat_map(|it| &it.bodies).any(|&(file, scope)| {
            let mut words = workspace.facts(file).macro_words.iter();
            words.any(|it| {
                it.scope == scope && (it.word == name || it.word == stem) && self.may_define(class, it.macro_name)
            })
        })
    }

    fn may_define(&self, class: DeclarationId, name: Name) -> bool {
        let workspace = self.workspace;
        let is_built_in = |id: &MethodId| workspace.origin(id.file) == Origin::BuiltIn;
        let has_dsl_rbis = || workspace.files().any(|file| workspace.origin(file) == Origin::Dsl);
        !(REFERRING.split_whitespace().any(|start| name.starts_with(start))
            || self.find(class.singleton(), name).is_some_and(|it| it.definitions.iter().any(is_built_in))
            || (COMPILED.split_whitespace().any(|it| name == it) && has_dsl_rbis()))
    }
}

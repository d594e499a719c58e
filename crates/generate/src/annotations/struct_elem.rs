//! Sorbet wants `Elem` declared again in a subclass of `Struct` once a strict file opens it (error 5036).

use std::collections::{BTreeMap, BTreeSet};
use std::iter;

use tapioca_index::{RbiOutline, Sigil};
use tapioca_rbi::{File, Kind, Node, inner_scope, keyed_nodes};

const ELEM: &str = "type_member { { fixed: T.untyped } }";

/// The classes that descend from `Struct` and declare no `Elem`, each named with a leading `::`.
pub(super) struct StructClasses(BTreeSet<String>);

impl StructClasses {
    /// Generated RBIs write every superclass in full, so nothing needs resolving.
    pub(super) fn in_gem_rbis(outlines: &[RbiOutline]) -> Self {
        let outlines = || outlines.iter().filter(|outline| outline.sigil != Some(Sigil::Ignore));
        let parents: BTreeMap<&str, String> = outlines()
            .flat_map(|outline| &outline.scopes)
            .filter_map(|scope| Some((scope.name.as_str(), scope.superclass.as_ref()?.segments.join("::"))))
            .collect();
        let constants = outlines().flat_map(|outline| &outline.constants);
        let with_elem: BTreeSet<&str> = constants.filter_map(|constant| constant.name.strip_suffix("::Elem")).collect();
        let is_struct = |class: &str| {
            let ancestors = iter::successors(parents.get(class), |parent| parents.get(parent.as_str()));
            // The bound ends a cycle of superclasses.
            ancestors.take(parents.len()).any(|ancestor| ancestor == "Struct")
        };
        let lacking = parents.keys().filter(|class| is_struct(class) && !with_elem.contains(*class));
        Self(lacking.map(|class| format!("::{class}")).collect())
    }

    /// Declares `Elem` where the file first opens one of the classes, unless the file does so itself.
    pub(super) fn declare_elem(&self, file: &mut File) {
        let keys: BTreeSet<String> = keyed_nodes(&file.body).into_iter().map(|(key, _)| key).collect();
        let opened = self.0.intersection(&keys);
        let mut lacking = opened.filter(|class| !keys.contains(&format!("{class}::Elem"))).cloned().collect();
        declare("", &mut file.body, &mut lacking);
    }
}

fn declare(scope: &str, body: &mut [Node], lacking: &mut BTreeSet<String>) {
    for node in body {
        let name = inner_scope(scope, node);
        if let Kind::Class { body, .. } = &mut node.kind
            && lacking.remove(&name)
        {
            body.insert(0, Node::type_member("Elem", ELEM));
        }
        if let Some(members) = node.body_mut() {
            declare(&name, members, lacking);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_descendant_of_struct_gets_one_elem() {
        let gem = "class M::A < ::Struct; end\nclass B < ::M::A; end\nclass Own < ::Struct; end\n\
                   class Done < ::Struct; Elem = type_member; end\nclass Loop < ::Loop; end\nclass Typed < ::T::Struct; end";
        let annotation = "module M; class A; end; end\nclass M::A; end\nclass ::B; end\nclass Done; end\n\
                          class Own; Elem = type_member; end\nclass Loop; end\nclass Typed; end";
        let mut file = tapioca_rbi::parse(annotation).unwrap();
        StructClasses::in_gem_rbis(&[RbiOutline::parse("gem.rbi", gem.as_bytes())]).declare_elem(&mut file);
        let keys = keyed_nodes(&file.body).into_iter().map(|(key, _)| key);
        let elems: Vec<_> = keys.filter(|key| key.ends_with("Elem")).collect();
        assert_eq!(elems, ["::M::A::Elem", "::B::Elem", "::Own::Elem"]);
    }
}

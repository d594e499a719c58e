//! Finds definitions by a part of their name.

use tapioca_semantic::{DeclarationId, MethodId, Origin};

use crate::symbol::is_written_out;
use crate::words::{Fit, fit};
use crate::{Item, Project, Symbol};

enum Found {
    Constant(DeclarationId),
    Method(MethodId),
}

impl Project {
    /// At most `limit`, the best first. `Post#ti` and `Admin::Po` look only in the namespaces that match.
    /// The project's own names may have the letters scattered; a name from an RBI must start with them.
    pub fn search_symbols(&self, query: &str, limit: usize) -> Vec<Item> {
        let (workspace, query) = (self.workspace(), query.trim());
        let (namespace, typed) = query.rsplit_once(['#', '.', ':']).unwrap_or(("", query));
        let namespace = namespace.trim_matches(':');
        let in_namespace = |full_name: String, name: &str| {
            fit(&full_name[..full_name.len() - name.len()], namespace).is_some_and(|it| it <= Fit::Part)
        };
        let rank = |fit: Fit, origin: Origin, name: &str| {
            let distance = if origin.is_handwritten() {
                0
            } else if origin == Origin::Dsl {
                1
            } else {
                2
            };
            let is_close = distance == 0 || (fit <= Fit::Prefix && !query.is_empty());
            is_close.then_some((fit == Fit::Scattered, distance, fit, name.len()))
        };
        let constants = workspace.declarations().filter_map(|id| {
            let name = workspace.short_name(id);
            let fit = fit(&name, typed).filter(|_| namespace.is_empty() || in_namespace(workspace.name(id), &name))?;
            let ranks =
                workspace.definitions(id).into_iter().filter_map(|it| rank(fit, workspace.origin(it.file), &name));
            Some((ranks.min()?, Found::Constant(id)))
        });
        let methods = workspace.files().flat_map(|file| workspace.methods_in(file)).filter_map(|id| {
            let method = workspace.method(id);
            let rank = rank(fit(&method.name, typed)?, workspace.origin(id.file), &method.name)?;
            let is_wanted = is_written_out(method)
                && (namespace.is_empty() || in_namespace(workspace.method_name(id), &method.name));
            is_wanted.then_some((rank, Found::Method(id)))
        });
        let mut found: Vec<_> = constants.chain(methods).collect();
        found.sort_by_key(|(rank, _)| *rank);
        let item = |(_, found)| match found {
            Found::Constant(id) => self.item(&Symbol::Constant(id)),
            Found::Method(id) => self.method_item(id),
        };
        found.into_iter().filter_map(item).take(limit).collect()
    }
}

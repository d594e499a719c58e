//! Who calls whom, and who inherits from whom.

use tapioca_guardian::Place;
use tapioca_semantic::facts::ScopeId;
use tapioca_semantic::{DeclarationId, Definition, Origin, Owner, Span};

use crate::{Access, Item, Kind, Project, Symbol, Use};

#[derive(Clone, Debug)]
pub struct CallEdge {
    /// The caller or the callee. Code outside any method is called from its class, or else from its file.
    pub item: Item,
    /// The calls, which are in the caller's file.
    pub sites: Vec<Place>,
    /// Whether these calls only bear the name.
    pub is_guess: bool,
}

impl Project {
    /// The resolved callers come first.
    pub fn incoming_calls(&self, symbol: &Symbol) -> Vec<CallEdge> {
        let (found, mut edges) = (self.references(symbol), Vec::new());
        for (uses, is_guess) in [(found.resolved, false), (found.guesses, true)] {
            for used in uses.into_iter().filter(|used| used.access != Access::Definition) {
                if let Some(caller) = self.caller(&used) {
                    add(&mut edges, caller, used.place, is_guess);
                }
            }
        }
        edges
    }

    /// The method, class or file that a use stands in.
    pub fn caller(&self, used: &Use) -> Option<Item> {
        let (workspace, file) = (self.workspace(), used.file);
        if let Some(method) = used.enclosing {
            return self.method_item(method);
        }
        let id = workspace.scope_at(file, used.place.span.start as u32);
        if id != ScopeId::TOP {
            let scope = workspace.facts(file).scope(id);
            let definition = Definition { file, name_span: scope.name_span, span: scope.span };
            return self.constant_item(workspace.scope_declaration(file, id), definition);
        }
        Some(Item {
            name: used.place.path.file_name()?.to_string_lossy().into_owned(),
            full_name: used.place.path.to_string_lossy().into_owned(),
            kind: Kind::File,
            origin: workspace.origin(file),
            place: self.place(file, Span::default())?,
            extent: 0..0,
        })
    }

    /// The resolved calls in a method's body, in the order of the text.
    pub fn outgoing_calls(&self, symbol: &Symbol) -> Vec<CallEdge> {
        let (workspace, Symbol::Method(ids)) = (self.workspace(), symbol) else { return Vec::new() };
        let mut edges = Vec::new();
        for id in ids.iter().filter(|id| workspace.origin(id.file) == Origin::Source) {
            let mut calls = workspace.analyse(id.file).calls;
            calls.retain(|call| call.enclosing == Some(*id));
            calls.sort_by_key(|call| call.name_span);
            for call in calls {
                let by_owner = call.targets.chunk_by(|a, b| workspace.method_owner(*a) == workspace.method_owner(*b));
                for callee in by_owner.filter_map(|twins| self.item(&Symbol::Method(twins.to_vec()))) {
                    self.place(id.file, call.name_span)
                        .into_iter()
                        .for_each(|site| add(&mut edges, callee.clone(), site, false));
                }
            }
        }
        edges
    }

    /// The superclass, and then the modules that it includes or prepends itself.
    pub fn supertypes(&self, class: DeclarationId) -> Vec<Item> {
        self.parents(class).into_iter().filter_map(|parent| self.item(&Symbol::Constant(parent))).collect()
    }

    /// The direct subclasses, or those that include a module themselves.
    pub fn subtypes(&self, class: DeclarationId) -> Vec<Item> {
        let heirs = self.workspace().descendants(class.instance()).into_iter().map(|heir| heir.declaration);
        let direct: Vec<_> = heirs.filter(|heir| self.parents(*heir).contains(&class)).map(Symbol::Constant).collect();
        self.sorted_items(&direct)
    }

    fn parents(&self, class: DeclarationId) -> Vec<DeclarationId> {
        let (workspace, superclass) = (self.workspace(), self.workspace().superclass(class));
        let inherited = superclass.map(|it| workspace.ancestors(it.instance())).unwrap_or_default();
        let is_own = |it: &&Owner| {
            it.declaration != class && !inherited.contains(it) && workspace.kind(it.declaration).is_namespace()
        };
        let own: Vec<_> = workspace.ancestors(class.instance()).iter().filter(is_own).collect();
        let is_direct = |module: &&&Owner| {
            !own.iter().any(|other| other != *module && workspace.ancestors(**other).contains(module))
        };
        superclass.into_iter().chain(own.iter().filter(is_direct).map(|it| it.declaration)).collect()
    }
}

fn add(edges: &mut Vec<CallEdge>, item: Item, site: Place, is_guess: bool) {
    match edges.iter_mut().rfind(|edge| edge.is_guess == is_guess && edge.item.place == item.place) {
        Some(edge) => edge.sites.push(site),
        None => edges.push(CallEdge { item, sites: vec![site], is_guess }),
    }
}

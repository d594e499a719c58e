//! Turns the analysis of one file into uses.

use std::ops::Range;

use rustc_hash::FxHashMap;
use tapioca_semantic::facts::MethodKind;
use tapioca_semantic::{Argument, ArgumentKind, Call, DeclarationId, FileId, MethodId, Name, Origin, Type, Workspace};

use super::{Certainty, Macro, Unit, Use};

/// The options of a callback or a validation whose value may name a method.
const METHOD_OPTIONS: [&str; 3] = ["if", "unless", "with"];
const SENDERS: [&str; 6] = ["send", "public_send", "__send__", "try", "try!", "method"];

/// The definitions that have each name.
pub(crate) struct MethodsByName(FxHashMap<Name, Vec<MethodId>>);

impl MethodsByName {
    pub fn of(workspace: &Workspace) -> Self {
        let mut by_name: FxHashMap<_, Vec<MethodId>> = FxHashMap::default();
        for id in workspace.files().flat_map(|file| workspace.methods_in(file)) {
            by_name.entry(workspace.method(id).name).or_default().push(id);
        }
        Self(by_name)
    }

    pub fn all(&self, name: Name) -> &[MethodId] {
        self.0.get(&name).map_or(&[], Vec::as_slice)
    }

    /// What a call on an unknown receiver most likely runs: the method of the class that the receiver is named after,
    /// as in `@post.title`, or else the only method of that name.
    pub fn guess(&self, workspace: &Workspace, text: &[u8], call: &Call) -> Option<MethodId> {
        let by_receiver = || {
            let class = class_named_by_receiver(workspace, text, call)?;
            workspace.find_method(class.instance(), &call.name)?.definitions.first().copied()
        };
        by_receiver().or_else(|| self.only(workspace, call.name))
    }

    fn only(&self, workspace: &Workspace, name: Name) -> Option<MethodId> {
        let (&first, others) = self.all(name).split_first()?;
        let unit = Unit::of_method(workspace, first);
        others.iter().all(|&other| Unit::of_method(workspace, other) == unit).then_some(first)
    }
}

/// `TimeEntry` for `@time_entry.hours` and for `row.last_time_entry&.hours`, if the project defines that class.
pub(crate) fn class_named_by_receiver(workspace: &Workspace, text: &[u8], call: &Call) -> Option<DeclarationId> {
    let receiver = text.get(call.span.start as usize..call.name_span.start as usize)?.strip_suffix(b".")?;
    let receiver = receiver.strip_suffix(b"&").unwrap_or(receiver);
    let word = receiver.rsplit(|byte| !byte.is_ascii_alphanumeric() && *byte != b'_').next()?;
    let capitalised = |part: &str| part.get(..1).map(|first| first.to_uppercase() + &part[1..]);
    let word = str::from_utf8(word).ok().filter(|word| word.starts_with(|c: char| c.is_ascii_lowercase()))?;
    let parts: Vec<_> = word.split('_').filter_map(capitalised).collect();
    let is_own = |id: &DeclarationId| {
        let place = Unit::Constant(*id).definition(workspace);
        place.is_some_and(|(file, _)| workspace.origin(file) == Origin::Source)
    };
    (0..parts.len()).find_map(|start| workspace.find_constant(&parts[start..].concat()).filter(is_own))
}

#[derive(Default)]
pub(super) struct Found {
    pub uses: Vec<(Unit, Use)>,
    pub unresolved: Vec<(Name, Use)>,
    pub macros: Vec<Macro>,
}

struct Reader<'w> {
    workspace: &'w Workspace,
    by_name: &'w MethodsByName,
    file: FileId,
    text: &'w [u8],
    /// Methods, and scopes with their lambdas.
    bodies: Vec<(Range<u32>, Unit)>,
    found: Found,
}

pub(super) fn read(workspace: &Workspace, by_name: &MethodsByName, file: FileId) -> Found {
    let (analysis, text) = (workspace.analyse(file), workspace.text(file).unwrap_or_default());
    let mut reader = Reader { workspace, by_name, file, text, bodies: Vec::new(), found: Found::default() };
    for id in workspace.methods_in(file) {
        let method = workspace.method(id);
        if matches!(method.kind, MethodKind::Def { .. }) {
            let start = method.signatures.iter().map(|it| it.span.start).fold(method.span.start, u32::min);
            reader.bodies.push((start..method.span.end, Unit::of_method(workspace, id)));
        }
    }
    analysis.calls.iter().for_each(|call| reader.note_macro(call));
    analysis.calls.iter().for_each(|call| reader.call(call));
    for constant in &analysis.constants {
        match constant.resolution {
            Ok(id) => reader.add(Unit::Constant(id), constant.span.start, Certainty::Resolved),
            Err(stop) => {
                let name = workspace.facts(file).reference(constant.reference).path.segments[stop.segment];
                reader.found.unresolved.push((name, reader.use_at(constant.span.start, Certainty::Possible)));
            }
        }
    }
    workspace.methods_in(file).for_each(|id| reader.alias(id));
    reader.found.uses.sort_by_key(|(_, it)| it.offset);
    reader.found
}

impl Reader<'_> {
    fn class_at(&self, offset: u32) -> DeclarationId {
        self.workspace.scope_declaration(self.file, self.workspace.scope_at(self.file, offset))
    }

    fn use_at(&self, offset: u32, certainty: Certainty) -> Use {
        let around = self.bodies.iter().filter(|(span, _)| span.contains(&offset)).max_by_key(|(span, _)| span.start);
        let user = around.map(|(_, unit)| *unit).unwrap_or_else(|| match self.class_at(offset) {
            DeclarationId::ROOT => Unit::File(self.file),
            class => Unit::Constant(class),
        });
        Use { user, file: self.file, offset, certainty }
    }

    fn add(&mut self, used: Unit, offset: u32, certainty: Certainty) {
        let is_known = |(known, it): &(Unit, Use)| *known == used && it.offset == offset;
        if !self.found.uses.iter().rev().take_while(|(_, it)| it.offset == offset).any(is_known) {
            self.found.uses.push((used, self.use_at(offset, certainty)));
        }
    }

    fn add_method(&mut self, id: MethodId, offset: u32, certainty: Certainty) {
        self.add(Unit::of_method(self.workspace, id), offset, certainty);
    }

    fn note_macro(&mut self, call: &Call) {
        let is_macro = call.enclosing.is_none() && call.name_span.start == call.span.start;
        let Some(subject) = call.arguments.first().filter(|_| is_macro).and_then(|it| self.symbol(it)) else { return };
        let class = self.class_at(call.span.start);
        self.found.macros.push(Macro { class, name: call.name, subject, file: self.file, offset: call.span.start });
        if call.name == "scope" && self.workspace.find_method(class.singleton(), &subject).is_some() {
            self.bodies.push((call.span.start..call.span.end, Unit::Method(class.singleton(), subject)));
        }
    }

    fn call(&mut self, call: &Call) {
        let offset = call.name_span.start;
        let certainty = if call.receiver == Type::Untyped { Certainty::Likely } else { Certainty::Resolved };
        call.targets.iter().for_each(|&id| self.add_method(id, offset, certainty));
        self.overrides(call);
        if call.targets.is_empty() {
            // The method may have just been removed.
            for owner in call.receiver.owners() {
                self.add(Unit::Method(owner, call.name), offset, Certainty::Resolved);
            }
            match self.by_name.guess(self.workspace, self.text, call) {
                Some(id) => self.add_method(id, offset, Certainty::Likely),
                None => self.found.unresolved.push((call.name, self.use_at(offset, Certainty::Possible))),
            }
        }
        self.symbols(call);
    }

    /// The receiver may be of a subclass, or of a class that includes the module.
    fn overrides(&mut self, call: &Call) {
        let workspace = self.workspace;
        for member in call.receiver.members() {
            let Type::Object(receiver) = member else { continue };
            if receiver.is_exact || receiver.owner.declaration == DeclarationId::ROOT {
                continue;
            }
            for &id in self.by_name.all(call.name).iter().filter(|id| workspace.origin(id.file) == Origin::Source) {
                if workspace.ancestors(workspace.method_owner(id)).contains(&receiver.owner) {
                    self.add_method(id, call.name_span.start, Certainty::Likely);
                }
            }
        }
    }

    /// `before_action :find_post, if: :ready?`, `send(:publish)` and `map(&:title)`.
    fn symbols(&mut self, call: &Call) {
        let workspace = self.workspace;
        if call.enclosing.is_none() && call.name_span.start == call.span.start && call.name != "scope" {
            let class = self.class_at(call.span.start);
            for argument in &call.arguments {
                let member = self.symbol(argument).and_then(|name| workspace.find_method(class.instance(), &name));
                let id =
                    member.and_then(|it| it.definitions.iter().find(|id| workspace.origin(id.file) == Origin::Source));
                // `attr_reader :title` defines the method.
                if let Some(&id) = id.filter(|id| id.file != self.file || workspace.method(**id).span != call.span) {
                    self.add_method(id, argument.span.start, Certainty::Likely);
                }
            }
        }
        let sent = call.arguments.first().filter(|_| SENDERS.contains(&call.name.as_str()));
        for name in sent.and_then(|it| self.symbol(it)).into_iter().chain(self.block_symbol(call)) {
            match self.by_name.only(workspace, name) {
                Some(id) => self.add_method(id, call.name_span.start, Certainty::Likely),
                None => self.found.unresolved.push((name, self.use_at(call.name_span.start, Certainty::Possible))),
            }
        }
    }

    fn alias(&mut self, id: MethodId) {
        let (workspace, method) = (self.workspace, self.workspace.method(id));
        let MethodKind::Alias(original) = method.kind else { return };
        let member = workspace.find_method(workspace.method_owner(id), &original);
        if let Some(&original) = member.and_then(|it| it.definitions.first()) {
            let user = Unit::of_method(workspace, id);
            let it = Use { user, file: self.file, offset: method.span.start, certainty: Certainty::Resolved };
            self.found.uses.push((Unit::of_method(workspace, original), it));
        }
    }

    /// The name in an argument that is a plain symbol, or in the symbol of an option that takes a method.
    fn symbol(&self, argument: &Argument) -> Option<Name> {
        match argument.kind {
            ArgumentKind::Positional => symbol_at(self.text.get(argument.span.range())?),
            ArgumentKind::Keyword(key) if METHOD_OPTIONS.contains(&key.as_str()) => {
                let rest = self.text.get(argument.span.end as usize..)?.trim_ascii_start();
                symbol_at(rest.strip_prefix(b"=>").or(rest.strip_prefix(b":"))?.trim_ascii_start())
            }
            _ => None,
        }
    }

    fn block_symbol(&self, call: &Call) -> Option<Name> {
        let written = self.text.get(call.name_span.end as usize..call.span.end as usize).filter(|_| call.has_block)?;
        let last = written.strip_suffix(b")").unwrap_or(written).rsplit(|byte| b"(, ".contains(byte)).next()?;
        symbol_at(last.strip_prefix(b"&")?)
    }
}

fn symbol_at(text: &[u8]) -> Option<Name> {
    let rest = text.strip_prefix(b":")?;
    let length =
        rest.iter().take_while(|it| it.is_ascii_alphanumeric() || !it.is_ascii() || b"_?!".contains(it)).count();
    str::from_utf8(&rest[..length]).ok().filter(|name| !name.is_empty()).map(Name::from)
}

//! Names, byte ranges and constant paths, read from Prism's nodes.

use std::cell::Cell;
use std::fmt;
use std::hash::BuildHasher;
use std::ops::Range;

use ruby_prism::{CallNode, ConstantId, Location, Node};
use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;

/// An interned name. Each distinct name is stored once for the life of the process, and names sort as text.
pub type Name = ustr::Ustr;

/// Code nested deeper than this is not looked at, and a class with more ancestors counts as only partly known.
pub const NESTING_LIMIT: usize = 1000;

/// Visits these nodes only within the limit. They chain without the parser recursing, so its own limit does not apply.
macro_rules! depth_limited {
    ($($visit:ident $node:ident)*) => {$(
        fn $visit(&mut self, node: &ruby_prism::$node<'pr>) {
            if self.depth < $crate::NESTING_LIMIT {
                ruby_prism::$visit(self, node);
            }
        }
    )*};
}
pub(crate) use depth_limited;

/// A range of bytes in a file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    /// The end counts, since a cursor is often just behind a name.
    pub fn touches(self, offset: u32) -> bool {
        (self.start..=self.end).contains(&offset)
    }

    pub(crate) fn of(node: &Node<'_>) -> Span {
        node.location().into()
    }
}

impl From<Location<'_>> for Span {
    fn from(location: Location<'_>) -> Span {
        Span { start: location.start(), end: location.end() }
    }
}

/// A constant as written: `A`, `A::B` or `::A`. It has at least one segment.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ConstantPath {
    pub rooted: bool,
    pub segments: SmallVec<[Name; 2]>,
}

impl ConstantPath {
    pub(crate) fn simple(name: Name) -> ConstantPath {
        ConstantPath { rooted: false, segments: SmallVec::from_slice(&[name]) }
    }

    /// None unless the node is made of constants only.
    pub(crate) fn of(node: &Node<'_>) -> Option<ConstantPath> {
        ConstantPath::split(node).filter(|(_, head)| head.is_none()).map(|(path, _)| path)
    }

    /// The trailing constants, and the expression before them, as in `self.class::LIMIT`.
    pub(crate) fn split<'pr>(node: &Node<'pr>) -> Option<(ConstantPath, Option<Node<'pr>>)> {
        let mut path = ConstantPath { rooted: false, segments: SmallVec::new() };
        let mut head: Option<Node<'pr>> = None;
        loop {
            let current = head.as_ref().unwrap_or(node);
            let (name, parent) = if let Some(nested) = current.as_constant_path_node() {
                (nested.name()?, nested.parent())
            } else if let Some(nested) = current.as_constant_path_target_node() {
                (nested.name()?, nested.parent())
            } else if matches!(current, Node::ConstantReadNode { .. } | Node::ConstantTargetNode { .. }) {
                path.segments.push(intern(current.location().as_slice()));
                head = None;
                break;
            } else {
                break;
            };
            path.segments.push(name_of(&name));
            head = parent;
            if head.is_none() {
                path.rooted = true;
                break;
            }
        }
        path.segments.reverse();
        (!path.segments.is_empty()).then_some((path, head))
    }

    pub fn last(&self) -> Name {
        self.segments.last().copied().unwrap_or_default()
    }
}

impl fmt::Display for ConstantPath {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, segment) in self.segments.iter().enumerate() {
            write!(f, "{}{segment}", if index > 0 || self.rooted { "::" } else { "" })?;
        }
        Ok(())
    }
}

/// Most names repeat, and the shared table takes a lock, so each thread remembers the last name of each hash.
pub(crate) fn intern(bytes: &[u8]) -> Name {
    const SLOTS: usize = 1 << 12;
    thread_local!(static RECENT: [Cell<Option<Name>>; SLOTS] = const { [const { Cell::new(None) }; SLOTS] });
    RECENT.with(|recent| {
        let slot = &recent[FxBuildHasher.hash_one(bytes) as usize % SLOTS];
        slot.get().filter(|name| name.as_bytes() == bytes).unwrap_or_else(|| {
            let name = str::from_utf8(bytes).map_or_else(|_| Name::from(&String::from_utf8_lossy(bytes)), Name::from);
            slot.set(Some(name));
            name
        })
    })
}

pub(crate) fn name_of(id: &ConstantId<'_>) -> Name {
    intern(id.as_slice())
}

/// The text of a symbol or string without interpolation, and where that text is.
pub(crate) fn literal_name(node: &Node<'_>) -> Option<(Name, Span)> {
    match node.as_symbol_node() {
        Some(symbol) => Some((intern(symbol.unescaped()), symbol.content_loc().into())),
        None => node.as_string_node().map(|string| (intern(string.unescaped()), string.content_loc().into())),
    }
}

pub(crate) fn is_constant_node(node: &Node<'_>) -> bool {
    matches!(node, Node::ConstantReadNode { .. } | Node::ConstantPathNode { .. })
}

/// The source of a node, without a leading `::`.
pub(crate) fn spelling<'pr>(node: &Node<'pr>) -> &'pr [u8] {
    let text = node.location().as_slice();
    text.strip_prefix(b"::").unwrap_or(text)
}

pub(crate) fn is_sent_to(call: &CallNode<'_>, constant: &str) -> bool {
    call.receiver().is_some_and(|receiver| spelling(&receiver) == constant.as_bytes())
}

pub(crate) fn is_self(receiver: Option<&Node<'_>>) -> bool {
    receiver.is_none_or(|node| matches!(node, Node::SelfNode { .. }))
}

pub(crate) fn arguments<'pr>(call: &CallNode<'pr>) -> SmallVec<[Node<'pr>; 4]> {
    call.arguments().map(|list| list.arguments().iter().collect()).unwrap_or_default()
}

/// The last statement of a call's block.
pub(crate) fn block_value<'pr>(call: &CallNode<'pr>) -> Option<Node<'pr>> {
    call.block()?.as_block_node()?.body()?.as_statements_node()?.body().last()
}

/// The `key: value` pairs of a hash, with or without braces.
pub(crate) fn pairs<'pr>(node: &Node<'pr>) -> impl Iterator<Item = (Name, Node<'pr>)> + use<'pr> {
    let elements = node.as_keyword_hash_node().map(|hash| hash.elements());
    let elements = elements.or_else(|| node.as_hash_node().map(|hash| hash.elements()));
    elements.map(|list| list.iter()).into_iter().flatten().filter_map(|element| {
        let pair = element.as_assoc_node()?;
        Some((literal_name(&pair.key())?.0, pair.value()))
    })
}

/// The value of a keyword among a call's arguments.
pub(crate) fn option<'pr>(arguments: &[Node<'pr>], key: &str) -> Option<Node<'pr>> {
    pairs(arguments.last()?).find(|(name, _)| name.as_str() == key).map(|(_, value)| value)
}

/// Whether a method with this name runs its block on the caller's `self`, whichever collection it is sent to.
pub(crate) fn is_iteration(name: &[u8]) -> bool {
    const NAMES: &str = "all? any? collect collect! count detect downto filter filter_map find find_all flat_map \
        group_by inject map map! max_by min_by none? partition reduce reject reject! reverse_each select select! \
        sort sort_by sum tap then times to_h transform_keys transform_values upto with_index with_object zip";
    name.starts_with(b"each") || NAMES.split(' ').any(|known| known.as_bytes() == name)
}

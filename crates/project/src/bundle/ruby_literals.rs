//! Reads literal values out of Ruby syntax. `None` means that the value is computed.

use ruby_prism::{CallNode, Node};

pub(super) fn arguments<'pr>(call: &CallNode<'pr>) -> Vec<Node<'pr>> {
    call.arguments().map(|arguments| arguments.arguments().iter().collect()).unwrap_or_default()
}

/// A string, frozen or not, or a symbol.
pub(super) fn word(node: &Node) -> Option<String> {
    let text = |bytes: &[u8]| String::from_utf8(bytes.to_vec()).ok();
    if let Some(call) = node.as_call_node().filter(|call| call.name().as_slice() == b"freeze") {
        return word(&call.receiver()?);
    }
    match node.as_string_node() {
        Some(string) => text(string.unescaped()),
        None => text(node.as_symbol_node()?.unescaped()),
    }
}

/// A word or an array of words, flattened. Each computed part gives one `None`.
pub(super) fn words(node: &Node) -> Vec<Option<String>> {
    match node.as_array_node() {
        Some(array) => array.elements().iter().flat_map(|element| words(&element)).collect(),
        None => vec![word(node)],
    }
}

/// The entries of a hash or of keyword arguments. A computed key or a `**` gives an entry without a key.
pub(super) fn entries<'pr>(node: &Node<'pr>) -> Option<Vec<(Option<String>, Node<'pr>)>> {
    let elements = match node.as_keyword_hash_node() {
        Some(keywords) => keywords.elements(),
        None => node.as_hash_node()?.elements(),
    };
    let entry = |element: Node<'pr>| match element.as_assoc_node() {
        Some(pair) => (word(&pair.key()), pair.value()),
        None => (None, element),
    };
    Some(elements.iter().map(entry).collect())
}

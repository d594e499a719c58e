//! YAML as Ruby reads it (version 1.1 scalars, merge keys), with the line of every node.

use std::collections::BTreeMap;
use std::path::Path;

use saphyr_parser::{Event, Parser, ScalarStyle, StrInput};

use crate::{Error, Result};

// Aliases of aliases grow exponentially, and nesting uses the stack.
const MAX_NODES: usize = 100_000;
const MAX_DEPTH: usize = 64;
/// A long scalar counts as several nodes, since each alias copies it.
const BYTES_PER_NODE: usize = 256;

#[derive(Clone, Debug)]
pub(crate) struct Node {
    pub line: usize,
    pub data: Data,
}

#[derive(Clone, Debug)]
pub(crate) enum Data {
    Null,
    Boolean(bool),
    Number { value: f64, written: String },
    String(String),
    Sequence(Vec<Node>),
    Mapping(Vec<(Node, Node)>),
}

impl Node {
    pub fn as_str(&self) -> Option<&str> {
        if let Data::String(string) = &self.data { Some(string) } else { None }
    }

    fn depth(&self) -> usize {
        let deepest = match &self.data {
            Data::Sequence(items) => items.iter().map(Self::depth).max(),
            Data::Mapping(entries) => entries.iter().map(|(key, value)| key.depth().max(value.depth())).max(),
            _ => None,
        };
        deepest.map_or(0, |depth| depth + 1)
    }

    /// A string as it is, anything else as Ruby shows it.
    pub fn as_key(&self) -> String {
        self.as_str().map_or_else(|| self.inspect(), String::from)
    }

    /// What Ruby's `inspect` prints for the value.
    pub fn inspect(&self) -> String {
        match &self.data {
            Data::Null => "nil".into(),
            Data::Boolean(on) => on.to_string(),
            Data::Number { written, .. } => written.clone(),
            Data::String(string) => format!("{string:?}"),
            Data::Sequence(items) => format!("[{}]", items.iter().map(Self::inspect).collect::<Vec<_>>().join(", ")),
            Data::Mapping(entries) => {
                let entries = entries.iter().map(|(key, value)| format!("{}=>{}", key.inspect(), value.inspect()));
                format!("{{{}}}", entries.collect::<Vec<_>>().join(", "))
            }
        }
    }
}

/// The first document of `text`, or null when there is none.
pub(crate) fn parse(path: &Path, text: &str) -> Result<Node> {
    let mut reader = Reader { path, text, events: Parser::new_from_str(text), anchors: BTreeMap::new(), nodes: 0 };
    Ok(reader.node(0)?.unwrap_or(Node { line: 1, data: Data::Null }))
}

struct Reader<'a> {
    path: &'a Path,
    text: &'a str,
    events: Parser<'a, StrInput<'a>>,
    /// Each anchored node, with the number of nodes in it.
    anchors: BTreeMap<usize, (Node, usize)>,
    nodes: usize,
}

impl Reader<'_> {
    /// The next node, or `None` at the end of the enclosing collection.
    fn node(&mut self, depth: usize) -> Result<Option<Node>> {
        let Some(next) = self.events.next_event() else { return Ok(None) };
        let (event, span) = next.map_err(|error| self.syntax_error(error.marker().line(), error.info()))?;
        let line = span.start.line();
        if depth > MAX_DEPTH || self.nodes > MAX_NODES {
            return Err(self.beyond_limits(line));
        }
        let nodes_before = self.nodes;
        let (data, anchor) = match event {
            Event::StreamStart | Event::DocumentStart(_) | Event::Nothing => return self.node(depth),
            Event::SequenceEnd | Event::MappingEnd | Event::DocumentEnd | Event::StreamEnd => return Ok(None),
            Event::Alias(anchor) => {
                let Some((node, size)) = self.anchors.get(&anchor) else {
                    return Err(self.syntax_error(line, "an alias is used inside its own anchor"));
                };
                if depth + node.depth() > MAX_DEPTH {
                    return Err(self.beyond_limits(line));
                }
                self.nodes += size;
                (node.data.clone(), 0)
            }
            Event::Scalar(text, style, anchor, tag) => {
                self.nodes += text.len() / BYTES_PER_NODE;
                let is_string = style != ScalarStyle::Plain || tag.is_some_and(|tag| tag.suffix == "str");
                (if is_string { Data::String(text.into_owned()) } else { plain_scalar(&text) }, anchor)
            }
            Event::SequenceStart(anchor, _) => {
                let items = std::iter::from_fn(|| self.node(depth + 1).transpose());
                (Data::Sequence(items.collect::<Result<_>>()?), anchor)
            }
            Event::MappingStart(anchor, _) => (Data::Mapping(self.entries(depth + 1)?), anchor),
        };
        self.nodes += 1;
        let node = Node { line, data };
        if anchor != 0 {
            self.anchors.insert(anchor, (node.clone(), self.nodes - nodes_before));
        }
        Ok(Some(node))
    }

    /// A repeated key takes its last value, and a merged key yields to one that is written out.
    fn entries(&mut self, depth: usize) -> Result<Vec<(Node, Node)>> {
        let mut entries = BTreeMap::new();
        while let Some(key) = self.node(depth)? {
            let Some(value) = self.node(depth)? else { break };
            if key.as_str() != Some("<<") {
                entries.insert(key.inspect(), (entries.len(), (key, value)));
                continue;
            }
            for source in if let Data::Sequence(sources) = value.data { sources } else { vec![value] } {
                let Data::Mapping(merged) = source.data else {
                    return Err(self.syntax_error(key.line, "`<<` takes a mapping or a list of mappings"));
                };
                for (key, value) in merged {
                    let position = entries.len();
                    entries.entry(key.inspect()).or_insert((position, (key, value)));
                }
            }
        }
        let mut entries: Vec<_> = entries.into_values().collect();
        entries.sort_by_key(|(position, _)| *position);
        Ok(entries.into_iter().map(|(_, entry)| entry).collect())
    }

    fn beyond_limits(&self, line: usize) -> Error {
        let problem = format!(
            "the YAML is too large or too deeply nested: the limits are {MAX_NODES} values and {MAX_DEPTH} levels. \
             Simplify it."
        );
        Error::at_line(self.path, line, problem)
    }

    fn syntax_error(&self, line: usize, cause: &str) -> Error {
        let is_conflict = |line: &str| line.starts_with("<<<<<<<");
        if let Some(index) = self.text.lines().position(is_conflict) {
            return Error::at_line(self.path, index + 1, "the file has merge conflict markers. Resolve the conflict.");
        }
        // The scanner reports a tab at the value that precedes it.
        let is_tabbed = |line: &str| line.trim_start_matches(' ').starts_with('\t') && !line.trim().is_empty();
        let mut from_error = self.text.lines().zip(1..).skip(line.saturating_sub(1));
        if cause.contains("tab")
            && let Some((_, line)) = from_error.find(|(text, _)| is_tabbed(text))
        {
            return Error::at_line(self.path, line, "not valid YAML: the line is indented with a tab. Use spaces.");
        }
        Error::at_line(self.path, line, format!("not valid YAML: {cause}. Correct this line or the one before it."))
    }
}

fn plain_scalar(text: &str) -> Data {
    match text.to_ascii_lowercase().as_str() {
        "" | "~" | "null" => Data::Null,
        "true" | "yes" | "on" => Data::Boolean(true),
        "false" | "no" | "off" => Data::Boolean(false),
        _ => {
            number(text).map_or_else(|| Data::String(text.into()), |value| Data::Number { value, written: text.into() })
        }
    }
}

fn number(text: &str) -> Option<f64> {
    let unsigned = text.strip_prefix(['-', '+']).unwrap_or(text);
    if !unsigned.starts_with(|c: char| c.is_ascii_digit() || c == '.') {
        return None;
    }
    let digits = unsigned.replace(['_', ','], "");
    let in_radix = |digits: &str, radix| u64::from_str_radix(digits, radix).ok().map(|integer| integer as f64);
    let magnitude = match digits.as_bytes() {
        _ if digits.contains('.') => digits.parse().ok(),
        [b'0', b'x', ..] => in_radix(&digits[2..], 16),
        [b'0', b'b', ..] => in_radix(&digits[2..], 2),
        [b'0', ..] => in_radix(&digits, 8),
        _ => in_radix(&digits, 10),
    }?;
    Some(if text.starts_with('-') { -magnitude } else { magnitude })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn inspected(text: &str) -> String {
        parse(Path::new("a.yml"), text).map_or_else(|error| error.to_string(), |node| node.inspect())
    }

    #[test]
    fn scalars_follow_ruby() {
        assert_eq!(
            inspected("[Yes, off, y, 'no', ~, !!str on, 1.2.3]"),
            r#"[true, false, "y", "no", nil, "on", "1.2.3"]"#
        );
        let numbers = ["1_000", "0x10", "010", "-2.5", "0", "1e3", "09", "."].map(number);
        assert_eq!(numbers, [Some(1000.0), Some(16.0), Some(8.0), Some(-2.5), Some(0.0), None, None, None]);
    }

    #[test]
    fn written_keys_beat_merged_ones_and_earlier_merges_beat_later() {
        let text = "- &a {x: 1, y: 1}\n- &b {y: 2, z: 2}\n- {x: 3, <<: [*a, *b]}\n";
        assert!(inspected(text).ends_with(r#"{"x"=>3, "y"=>1, "z"=>2}]"#));
    }

    #[test]
    fn syntax_errors_name_the_line() {
        assert!(inspected("a:\n  b: c\nd:\n\te: f\n").starts_with("a.yml:4: "));
        assert!(inspected("a:\n  b: c\n\te: f\n").starts_with("a.yml:3: "));
        assert!(inspected("a: 1\nb: *missing\n").starts_with("a.yml:2: not valid YAML"));
        assert!(inspected("a: &a [*a]").contains("inside its own anchor"));
    }

    #[test]
    fn runaway_documents_are_refused() {
        let doubling: String = (1..40).map(|n| format!("- &a{n} [*a{0}, *a{0}]\n", n - 1)).collect();
        assert!(inspected(&format!("- &a0 x\n{doubling}")).contains("too large"));
        assert!(inspected(&"- ".repeat(5000)).contains("too deeply nested"));
        let deepening: String = (1..99).map(|n| format!("- &a{n} [*a{}]\n", n - 1)).collect();
        assert!(inspected(&format!("- &a0 x\n{deepening}")).starts_with("a.yml:65: the YAML is too large"));
        let copies = format!("- &a {}\n{}", "x".repeat(100_000), "- *a\n".repeat(1000));
        assert!(inspected(&copies).contains("too large"));
    }
}

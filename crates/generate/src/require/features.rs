//! The literal names that one Ruby file passes to `require`.

use encoding_rs::{Encoding, UTF_8};
use ruby_prism::{self as prism, CallNode, Visit};

#[derive(Default)]
pub(super) struct Features {
    pub names: Vec<Vec<u8>>,
    /// Whether only the start of the file was read.
    pub is_too_deep: bool,
}

/// A file with syntax errors gives what Prism recovers of it.
pub(super) fn find(source: &[u8]) -> Features {
    if let Some((utf16, _)) = Encoding::for_bom(source).filter(|(encoding, _)| *encoding != UTF_8) {
        return find(utf16.decode(source).0.as_bytes());
    }
    let mut features = Features::default();
    if memchr::memmem::find(source, b"require").is_some() {
        tapioca_index::parse(source, |parsed| {
            features.is_too_deep = parsed.source().len() < source.len();
            features.visit(&parsed.node());
        });
    }
    features
}

/// The name as a Ruby string.
pub(super) fn literal(name: &[u8]) -> String {
    let mut text = String::new();
    for chunk in name.utf8_chunks() {
        for char in chunk.valid().chars() {
            match char {
                '"' | '\\' => text.extend(['\\', char]),
                _ if char.is_ascii_control() => text += &format!("\\x{:02X}", char as u8),
                _ => text.push(char),
            }
        }
        text.extend(chunk.invalid().iter().map(|byte| format!("\\x{byte:02X}")));
    }
    format!("\"{}\"", text.replace("#{", "\\#{").replace("#$", "\\#$").replace("#@", "\\#@"))
}

impl<'pr> Visit<'pr> for Features {
    fn visit_call_node(&mut self, call: &CallNode<'pr>) {
        self.names.extend(feature(call));
        tapioca_index::with_stack(|| prism::visit_call_node(self, call));
    }
}

fn feature(call: &CallNode) -> Option<Vec<u8>> {
    let is_kernel = |node: prism::Node| matches!(node.location().as_slice(), b"Kernel" | b"::Kernel");
    if call.name().as_slice() != b"require" || !call.receiver().is_none_or(is_kernel) {
        return None;
    }
    let mut argument = call.arguments()?.arguments().iter().next()?;
    while let Some(parentheses) = argument.as_parentheses_node() {
        argument = parentheses.body()?.as_statements_node()?.body().last()?;
    }
    let name = match argument.as_interpolated_string_node() {
        Some(adjacent) => {
            let parts = adjacent.parts().iter().map(|part| Some(part.as_string_node()?.unescaped().to_vec()));
            parts.collect::<Option<Vec<_>>>()?.concat()
        }
        None => argument.as_string_node()?.unescaped().to_vec(),
    };
    (!name.is_empty()).then_some(name)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn found(source: impl AsRef<[u8]>) -> String {
        find(source.as_ref()).names.iter().map(|name| literal(name)).collect::<Vec<_>>().join(" ")
    }

    #[test]
    fn takes_only_whole_literal_names_sent_to_kernel() {
        assert_eq!(found("Kernel.require 'a'; require ('b'); require 'c/' 'd'"), r#""a" "b" "c/d""#);
        assert_eq!(found("params.require 'a'; require \"b#{x}\"; require 'c' + x; require ''; require :d"), "");
    }

    #[test]
    fn reads_utf16_and_files_with_syntax_errors() {
        assert_eq!(found("\u{feff}require 'é'".encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>()), "\"é\"");
        assert_eq!(found("require 'a'\nclass Open\n  def x(\n"), "\"a\"");
    }

    #[test]
    fn a_name_is_written_so_that_ruby_reads_it_back() {
        let name = b"a\"b\\c#{d}#$e\n\xe9".to_vec();
        assert_eq!(find(format!("require {}", literal(&name)).as_bytes()).names, [name]);
    }
}

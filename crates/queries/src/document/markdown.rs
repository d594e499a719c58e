//! CommonMark, as GitHub renders it. Code spans also keep mentions, links and HTML inert.

use super::{Block, Line, Piece};

pub(super) fn block(block: &Block) -> String {
    match block {
        Block::Heading(level, text) => format!("{} {}", "#".repeat(*level), line(text)),
        Block::Paragraph(text) => line(text),
        Block::Item(depth, text) => format!("{}- {}", "  ".repeat(*depth), line(text)),
        Block::Mermaid(source) => format!("```mermaid\n{source}\n```"),
    }
}

fn line(line: &Line) -> String {
    let piece = |piece: &Piece| match piece {
        Piece::Words(text) => escaped(text),
        Piece::Code(text) => code_span(text),
    };
    line.0.iter().map(piece).collect()
}

fn escaped(text: &str) -> String {
    text.chars().flat_map(|c| "\\`*_[]<>&#|~".contains(c).then_some('\\').into_iter().chain([c])).collect()
}

/// The fence is longer than any run of backticks inside.
fn code_span(text: &str) -> String {
    let longest = text.split(|c| c != '`').map(str::len).max().unwrap_or_default();
    let (fence, padding) = ("`".repeat(longest + 1), if longest > 0 || text.is_empty() { " " } else { "" });
    format!("{fence}{padding}{text}{padding}{fence}")
}

#[cfg(test)]
mod tests {
    use pulldown_cmark::{Event, Options, Parser, Tag, TagEnd};

    use super::super::{code, printable};
    use super::*;

    #[test]
    fn a_markdown_parser_finds_any_text_in_one_code_span() {
        let parts =
            ["`", "``", "```", "\n", "\r\n\n", "# ", "<img>", "[a](b)", "*", "\\", "|", "@x", "&amp;", " ", "é"];
        let mut random = fastrand::Rng::with_seed(7);
        for _ in 0..2000 {
            let text: String = (0..random.usize(..6)).map(|_| parts[random.usize(..parts.len())]).collect();
            let rendered = block(&Block::Item(0, code(&text).words(" at ").code(&text)));
            let mut spans = Vec::new();
            for event in Parser::new_ext(&rendered, Options::all()) {
                match event {
                    Event::Code(span) => spans.push(span.trim().to_owned()),
                    Event::Text(words) => assert_eq!(&*words, " at ", "{rendered}"),
                    Event::Start(Tag::List(_) | Tag::Item) | Event::End(TagEnd::List(_) | TagEnd::Item) => {}
                    other => panic!("{other:?} in {rendered}"),
                }
            }
            assert_eq!(spans, [printable(&text).trim(); 2], "{rendered}");
        }
    }
}

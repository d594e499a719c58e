//! Walks a Ruby file, and pairs its scopes, methods and attrs with their comments.

use std::ops::RangeInclusive;

use ruby_prism::{CallNode, ClassNode, DefNode, Location, ModuleNode, Node, ParseResult, SingletonClassNode, Visit};

use super::comments::{Comments, RbsComment, Run};
use super::scopes::{self, Opening};
use super::sigs::{self, DefParameters, text_of};
use super::types::{Variables, alias_constant, type_code};
use super::{Alias, Sig, Translation, rbs};

/// None when Tapioca would load the file as written.
pub fn walk(parsed: &ParseResult<'_>) -> Option<Translation> {
    let mut walker = Walker { comments: Comments::new(parsed), ..Walker::default() };
    walker.visit(&parsed.node());
    for comment in std::mem::take(&mut walker.comments.aliases) {
        walker.add_alias(&comment);
    }
    (!walker.untranslatable).then_some(walker.translation)
}

#[derive(Default)]
struct Walker {
    comments: Comments,
    translation: Translation,
    /// The lines and the depth of every scope, outer ones first.
    extents: Vec<(RangeInclusive<u32>, usize)>,
    depth: usize,
    untranslatable: bool,
}

impl Walker {
    fn add_scope(&mut self, location: &Location<'_>, body: Option<Node<'_>>) {
        let line = first_line(location);
        self.depth += 1;
        self.extents.push((line..=location.end_line().unsigned_abs(), self.depth));
        let opening = Opening { line, depth: self.depth, has_body: body.is_some() };
        scopes::add(&mut self.translation, &self.comments.take_above(line), &opening);
        if let Some(body) = body {
            self.visit(&body);
        }
        self.depth -= 1;
    }

    fn add_def(&mut self, def: &DefNode<'_>, line: u32) {
        let run = self.comments.take_above(line);
        let name = text_of(&def.name());
        // sorbet-runtime works through these two hooks, and refuses a sig on them.
        if name != "method_added" && name != "singleton_method_added" {
            self.add_sig(&run, line, Some(name), |text| sigs::method_sig(text, &run, &DefParameters::of(def)));
        }
    }

    fn add_attr(&mut self, arguments: &[Node<'_>], line: u32, writer: bool) {
        let run = self.comments.take_above(line);
        let attribute = arguments.first().and_then(literal_name);
        if !writer {
            self.add_sig(&run, line, attribute, |text| sigs::attr_sig(text, &run, None));
        } else if arguments.len() > 1 {
            self.untranslatable |= !run.signatures.is_empty();
        } else if let Some(name) = attribute {
            self.add_sig(&run, line, Some(format!("{name}=")), |text| sigs::attr_sig(text, &run, Some(&name)));
        }
    }

    /// A method can only have one sig, so the last overload stands for all.
    fn add_sig(&mut self, run: &Run, line: u32, name: Option<String>, build: impl FnOnce(&str) -> Option<String>) {
        let Some((kept, dropped)) = run.signatures.split_last() else { return };
        self.translation.remove_lines(dropped.iter().flat_map(|overload| overload.lines.clone()));
        let Some(code) = build(&kept.text) else { return };
        self.translation.remove_lines(kept.continuation_lines());
        if !run.has("without_runtime") {
            self.translation.sigs.push(Sig { line, name, code });
        }
    }

    fn add_alias(&mut self, comment: &RbsComment) {
        let translated = rbs::with_alias(&comment.text, |alias| {
            Some((alias_constant(&alias.name()), type_code(&alias.type_(), Variables::Alias)?))
        });
        let Some((name, type_code)) = translated else { return };
        let line = comment.lines.start;
        let scope = self.extents.iter().rfind(|(lines, _)| lines.contains(&line));
        let (scope_line, scope_depth) = scope.map_or((None, 0), |(lines, depth)| (Some(*lines.start()), *depth));
        self.translation.aliases.push(Alias { line, scope_line, scope_depth, name, type_code });
        self.translation.remove_lines(comment.continuation_lines());
    }
}

impl<'pr> Visit<'pr> for Walker {
    fn visit_class_node(&mut self, node: &ClassNode<'pr>) {
        self.add_scope(&node.location(), node.body());
    }

    fn visit_module_node(&mut self, node: &ModuleNode<'pr>) {
        self.add_scope(&node.location(), node.body());
    }

    fn visit_singleton_class_node(&mut self, node: &SingletonClassNode<'pr>) {
        self.add_scope(&node.location(), node.body());
    }

    /// Nothing inside a method is translated.
    fn visit_def_node(&mut self, node: &DefNode<'pr>) {
        self.add_def(node, first_line(&node.location()));
    }

    fn visit_call_node(&mut self, node: &CallNode<'pr>) {
        let arguments: Vec<_> = node.arguments().map(|list| list.arguments().iter().collect()).unwrap_or_default();
        let name = node.name().as_slice();
        if node.receiver().is_none() && matches!(name, b"attr_reader" | b"attr_accessor" | b"attr_writer") {
            self.add_attr(&arguments, first_line(&node.location()), name == b"attr_writer");
        } else if let Some(def) = arguments.first().and_then(Node::as_def_node) {
            self.add_def(&def, first_line(&node.location()));
        } else {
            ruby_prism::visit_call_node(self, node);
        }
    }
}

fn first_line(location: &Location<'_>) -> u32 {
    location.start_line().unsigned_abs()
}

fn literal_name(argument: &Node<'_>) -> Option<String> {
    let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
    (argument.as_symbol_node().map(|symbol| text(symbol.unescaped())))
        .or_else(|| argument.as_string_node().map(|string| text(string.unescaped())))
}

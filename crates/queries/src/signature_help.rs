//! The parameters of the call whose arguments are being typed.

use std::ops::Range;
use std::path::Path;

use ruby_prism::{self as prism, Node, Visit};
use tapioca_index::parse;
use tapioca_semantic::MethodId;
use tapioca_semantic::facts::{MethodKind, Parameter, ParameterKind};

use crate::Project;
use crate::mentions::range;

#[derive(Clone, Debug)]
pub struct SignatureHelp {
    /// One for each overload.
    pub signatures: Vec<SignatureLabel>,
    /// The first that has a place for the argument at the cursor.
    pub active: usize,
    pub documentation: String,
}

#[derive(Clone, Debug)]
pub struct SignatureLabel {
    pub text: String,
    /// Where each parameter is in the text.
    pub parameters: Vec<Range<usize>>,
    pub active_parameter: Option<usize>,
}

impl Project {
    /// The project is edited for the length of the call, and is then as it was.
    pub fn signature_help(&mut self, path: &Path, offset: usize) -> Option<SignatureHelp> {
        let ask = |project: &Self| project.help_at(path, offset);
        let text = self.guardian.content(path)?;
        let awaits_value = matches!(text.get(..offset)?.trim_ascii_end().last(), Some(b'(' | b',' | b':'));
        let as_it_is = self.parses(path).then(|| ask(self)).flatten();
        if as_it_is.is_some() || (self.parses(path) && !awaits_value) {
            return as_it_is;
        }
        self.with_placeholder(path, offset..offset, if awaits_value { "nil" } else { "" }, ask)
    }

    fn help_at(&self, path: &Path, offset: usize) -> Option<SignatureHelp> {
        let workspace = self.workspace();
        let file = workspace.file(path)?;
        let open = open_call(workspace.text(file)?, offset)?;
        let call = workspace.analyse(file).calls.into_iter().find(|call| call.name_span.range() == open.name)?;
        let signatures: Vec<_> =
            self.best_typed(&call.targets).into_iter().flat_map(|id| self.signature_labels(id, &open)).collect();
        let active = signatures.iter().position(|it| it.active_parameter.is_some()).unwrap_or(0);
        let documentation = self.method_documentation(&call.targets);
        (!signatures.is_empty()).then_some(SignatureHelp { signatures, active, documentation })
    }

    fn signature_labels(&self, id: MethodId, open: &OpenCall) -> Vec<SignatureLabel> {
        let (workspace, method) = (self.workspace(), self.workspace().method(id));
        let label = |(index, text): (usize, String)| {
            let signature = method.signatures.get(index);
            let listed: Vec<_> =
                method.parameters_of(signature).filter(|_| method.kind != MethodKind::Generated).collect();
            let mut end = workspace.method_name(id).len();
            let mut locate = |parameter: &&Parameter| {
                let shown = workspace.display_parameter(id.file, parameter, signature);
                let start = end + text.get(end..)?.find(&shown)?;
                end = start + shown.len();
                Some(start..end)
            };
            let parameters = listed.iter().map_while(&mut locate).collect();
            SignatureLabel { parameters, active_parameter: open.parameter_among(&listed), text }
        };
        workspace.display_signatures(id).into_iter().enumerate().map(label).collect()
    }
}

/// The innermost call whose argument list holds the cursor.
pub(crate) struct OpenCall {
    pub name: Range<usize>,
    /// The keyword whose value the cursor is in.
    pub keyword: Option<String>,
    /// How many positional arguments, and which keywords, are complete before the cursor.
    positionals: usize,
    keywords: Vec<String>,
}

impl OpenCall {
    fn parameter_among(&self, parameters: &[&Parameter]) -> Option<usize> {
        let find = |is_wanted: &dyn Fn(&Parameter) -> bool| parameters.iter().position(|it| is_wanted(it));
        let keyword_rest = || find(&|it| it.kind == ParameterKind::KeywordRest);
        if let Some(keyword) = &self.keyword {
            return find(&|it| it.kind.is_keyword() && it.name == keyword.as_str()).or_else(keyword_rest);
        }
        let rest = find(&|it| it.kind == ParameterKind::Rest).filter(|rest| *rest <= self.positionals);
        let nth = parameters.get(self.positionals).filter(|it| it.kind.is_positional()).map(|_| self.positionals);
        let next_keyword =
            || find(&|it| it.kind.is_keyword() && !self.keywords.iter().any(|given| it.name == given.as_str()));
        rest.or(nth).filter(|_| self.keywords.is_empty()).or_else(next_keyword).or_else(keyword_rest)
    }
}

pub(crate) fn open_call(text: &[u8], offset: usize) -> Option<OpenCall> {
    let mut finder = Finder { text, offset, found: None };
    parse(text, |parsed| finder.visit(&parsed.node()));
    finder.found
}

struct Finder<'a> {
    text: &'a [u8],
    offset: usize,
    found: Option<OpenCall>,
}

impl Finder<'_> {
    fn read(&self, call: &prism::CallNode<'_>) -> Option<OpenCall> {
        let name = range(&call.message_loc()?);
        let list = match (call.opening_loc(), call.closing_loc()) {
            (Some(opening), Some(closing)) => range(&opening).end..=range(&closing).start,
            _ => name.end + 1..=range(&call.arguments()?.location()).end,
        };
        let is_named = self.text.get(name.start).is_some_and(|byte| crate::words::is_word_byte(*byte));
        if !is_named || call.is_attribute_write() || !list.contains(&self.offset) {
            return None;
        }
        let mut open = OpenCall { name, keyword: None, positionals: 0, keywords: Vec::new() };
        let spread = |node: Node<'_>| match node.as_keyword_hash_node() {
            Some(hash) => hash.elements().iter().map(|it| (range(&it.location()), key_of(&it))).collect(),
            None => vec![(range(&node.location()), None)],
        };
        for (span, key) in call.arguments().iter().flat_map(|list| list.arguments().iter()).flat_map(spread) {
            let is_complete = self.text.get(span.end..self.offset).is_some_and(|between| between.contains(&b','));
            match key {
                Some(key) if is_complete => open.keywords.push(key),
                None if is_complete => open.positionals += 1,
                key if span.start <= self.offset => open.keyword = key,
                _ => {}
            }
        }
        Some(open)
    }
}

fn key_of(pair: &Node<'_>) -> Option<String> {
    Some(String::from_utf8_lossy(pair.as_assoc_node()?.key().as_symbol_node()?.unescaped()).into_owned())
}

impl<'pr> Visit<'pr> for Finder<'_> {
    fn visit_call_node(&mut self, node: &prism::CallNode<'pr>) {
        self.found = self.read(node).or(self.found.take());
        prism::visit_call_node(self, node);
    }

    fn visit_block_node(&mut self, node: &prism::BlockNode<'pr>) {
        if range(&node.location()).contains(&self.offset) {
            self.found = None;
            prism::visit_block_node(self, node);
        }
    }
}

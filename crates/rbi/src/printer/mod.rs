//! Prints a tree in the order it has. See [`crate::layout`] for the order of generated files.

mod sig;
mod symbol;

use crate::model::{Comment, File, Kind, Method, Node, ParamKind, Visibility};

/// Prints a file. A sig wraps when its line, newline included, has more characters than `max_line_length`.
pub fn print(file: &File, max_line_length: Option<usize>) -> String {
    let mut printer = Printer::new(max_line_length);
    if let Some(level) = &file.sigil {
        printer.comments(&[Comment::Text(format!("typed: {level}"))]);
    }
    if !file.header.is_empty() {
        printer.start_paragraph();
        printer.comments(&file.header);
        printer.push("\n");
    }
    if !file.comments.is_empty() {
        printer.start_paragraph();
        printer.comments(&file.comments);
    }
    if !file.body.is_empty() {
        printer.start_paragraph();
        printer.body(&file.body);
    }
    printer.out
}

/// Prints nodes as the top level of a file that has no sigil or header.
pub fn print_nodes(nodes: &[Node], max_line_length: Option<usize>) -> String {
    let mut printer = Printer::new(max_line_length);
    printer.body(nodes);
    printer.out
}

struct Printer {
    out: String,
    depth: usize,
    max_line_length: Option<usize>,
}

impl Printer {
    fn new(max_line_length: Option<usize>) -> Self {
        Self { out: String::new(), depth: 0, max_line_length }
    }

    fn push(&mut self, text: &str) {
        self.out.push_str(text);
    }

    fn push_all(&mut self, parts: &[&str]) {
        for part in parts {
            self.push(part);
        }
    }

    fn list(&mut self, items: &[String]) {
        for (index, item) in items.iter().enumerate() {
            self.push_all(&[if index == 0 { "" } else { ", " }, item]);
        }
    }

    fn symbols(&mut self, names: &[String]) {
        for (index, name) in names.iter().enumerate() {
            self.push_all(&[if index == 0 { ":" } else { ", :" }, &symbol::spelling(name)]);
        }
    }

    fn indent(&mut self) {
        for _ in 0..self.depth {
            self.push("  ");
        }
    }

    fn start_paragraph(&mut self) {
        if !self.out.is_empty() {
            self.push("\n");
        }
    }

    fn comments(&mut self, comments: &[Comment]) {
        for comment in comments {
            match comment {
                Comment::Text(text) => self.comment("#", "#", text),
                Comment::Rbs(text) => self.comment("#:", "#|", text),
                Comment::Gap => self.push("\n"),
            }
        }
    }

    fn comment(&mut self, marker: &str, continuation: &str, text: &str) {
        // Ruby's idea of trailing whitespace: no Unicode spaces, but NUL.
        const SPACES: [char; 6] = [' ', '\t', '\r', '\x0b', '\x0c', '\0'];
        let lines = text.strip_suffix('\n').unwrap_or(text).split('\n');
        // Editors end a line at a lone CR, and would show the rest as code.
        for (index, line) in lines.flat_map(|line| line.trim_end_matches(SPACES).split('\r')).enumerate() {
            let line = line.trim_end_matches(SPACES);
            self.indent();
            self.push_all(&[if index == 0 { marker } else { continuation }, if line.is_empty() { "" } else { " " }]);
            // One NUL would make the file binary to git.
            for (index, part) in line.split('\0').enumerate() {
                self.push_all(&[if index == 0 { "" } else { "\u{fffd}" }, part]);
            }
            self.push("\n");
        }
    }

    fn body(&mut self, nodes: &[Node]) {
        let mut section = Visibility::Public;
        let mut previous_is_one_liner = None;
        for node in nodes {
            match node.kind {
                Kind::BlankLine => {
                    previous_is_one_liner = previous_is_one_liner.and(Some(false));
                    continue;
                }
                Kind::Visibility { visibility } => section = visibility,
                _ => {}
            }
            let one_liner = is_one_liner(node);
            if previous_is_one_liner.is_some_and(|previous| !(previous && one_liner)) {
                self.push("\n");
            }
            previous_is_one_liner = Some(one_liner);
            self.node(node, section);
        }
    }

    fn node(&mut self, node: &Node, section: Visibility) {
        self.comments(&node.comments);
        if matches!(node.kind, Kind::Comments) {
            return;
        }
        for sig in node.sigs() {
            self.sig(sig);
        }
        self.indent();
        self.first_line(&node.kind, section);
        match (&node.kind, node.body()) {
            (_, None) | (Kind::Struct { .. }, Some([])) => {}
            (Kind::Struct { .. } | Kind::Enums { .. }, Some(body)) => {
                self.push(" do");
                self.members_and_end(body);
            }
            (_, Some([])) => self.push("; end"),
            (_, Some(body)) => self.members_and_end(body),
        }
        self.push("\n");
    }

    fn members_and_end(&mut self, body: &[Node]) {
        self.push("\n");
        self.depth += 1;
        self.body(body);
        self.depth -= 1;
        self.indent();
        self.push("end");
    }

    fn first_line(&mut self, kind: &Kind, section: Visibility) {
        match kind {
            Kind::Module { name, .. } => self.push_all(&["module ", name]),
            Kind::Class { name, superclass: None, .. } => self.push_all(&["class ", name]),
            Kind::Class { name, superclass: Some(parent), .. } => self.push_all(&["class ", name, " < ", parent]),
            Kind::SingletonClass { .. } => self.push("class << self"),
            Kind::Struct { name, members, keyword_init, .. } => self.struct_new(name, members, *keyword_init),
            Kind::TStruct { name, .. } => self.push_all(&["class ", name, " < T::Struct"]),
            Kind::TEnum { name, .. } => self.push_all(&["class ", name, " < T::Enum"]),
            Kind::Enums { .. } => self.push("enums"),
            Kind::Constant { name, value } | Kind::TypeMember { name, value } => self.push_all(&[name, " = ", value]),
            Kind::Method(method) => self.method(method, section),
            Kind::Attr(attr) => {
                self.visibility(attr.visibility, section);
                self.push_all(&[attr.access.keyword(), " "]);
                self.symbols(&attr.names);
            }
            Kind::Field(field) => {
                self.push_all(&[field.keyword(), " :", &symbol::spelling(&field.name), ", ", &field.ty]);
                if let Some(default) = &field.default {
                    self.push_all(&[", default: ", default]);
                }
            }
            Kind::Include { names } => self.call("include", names, None),
            Kind::Extend { names } => self.call("extend", names, None),
            Kind::MixesInClassMethods { names } => self.call("mixes_in_class_methods", names, None),
            Kind::RequiresAncestor { name } => self.push_all(&["requires_ancestor { ", name, " }"]),
            Kind::Helper { name } => self.push_all(&[name, "!"]),
            Kind::Call { name, args, block } => self.call(name, args, block.as_deref()),
            Kind::Visibility { visibility } => self.push(visibility.keyword()),
            Kind::Comments | Kind::BlankLine => {}
        }
    }

    fn struct_new(&mut self, name: &str, members: &[String], keyword_init: bool) {
        self.push_all(&[name, " = ::Struct.new"]);
        if members.is_empty() && !keyword_init {
            return;
        }
        self.push("(");
        self.symbols(members);
        if keyword_init {
            self.push_all(&[if members.is_empty() { "" } else { ", " }, "keyword_init: true"]);
        }
        self.push(")");
    }

    fn call(&mut self, name: &str, args: &[String], block: Option<&str>) {
        self.push(name);
        if let (Some(first), Some(last)) = (args.first(), args.last()) {
            // Without parentheses, a hash would read as a block and `key:` would swallow the next line.
            let parenthesised = block.is_some() || first.starts_with('{') || last.ends_with(':');
            self.push(if parenthesised { "(" } else { " " });
            self.list(args);
            self.push(if parenthesised { ")" } else { "" });
        }
        if let Some(block) = block {
            self.push_all(&[" ", block]);
        }
    }

    fn visibility(&mut self, visibility: Visibility, section: Visibility) {
        if visibility != Visibility::Public && visibility != section {
            self.push_all(&[visibility.keyword(), " "]);
        }
    }

    fn method(&mut self, method: &Method, section: Visibility) {
        match (method.singleton, method.visibility) {
            (true, Visibility::Private) => self.push("private_class_method "),
            (_, visibility) => self.visibility(visibility, section),
        }
        self.push_all(&[if method.singleton { "def self." } else { "def " }, &method.name]);
        for (index, param) in method.params.iter().enumerate() {
            self.push_all(&[
                if index == 0 { "(" } else { ", " },
                param.kind.prefix(),
                &param.name,
                param.kind.suffix(),
            ]);
            let default = param.default.as_deref().unwrap_or("T.unsafe(nil)");
            match param.kind {
                ParamKind::Optional => self.push_all(&[" = ", default]),
                ParamKind::OptionalKeyword => self.push_all(&[" ", default]),
                _ => {}
            }
        }
        self.push(if method.params.is_empty() { "; end" } else { "); end" });
    }
}

fn is_one_liner(node: &Node) -> bool {
    node.comments.is_empty()
        && match &node.kind {
            Kind::Constant { value, .. } | Kind::TypeMember { value, .. } => !value.contains('\n'),
            Kind::Call { block: Some(block), .. } => !block.contains('\n'),
            Kind::Enums { .. } | Kind::Visibility { .. } => false,
            _ => node.sigs().is_empty() && node.body().is_none_or(<[Node]>::is_empty),
        }
}

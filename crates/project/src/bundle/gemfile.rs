//! Reads from a Gemfile what the lockfile does not record: each gem's groups, platforms and conditions.

use std::path::{Path, PathBuf};

use ruby_prism::{CallNode, Node, ParseResult, StatementsNode, Visit};

use super::ruby_literals::{arguments, entries, word, words};
use super::{expand, syntax};
use crate::text;

#[derive(Debug, Default)]
pub(super) struct Gemfile {
    pub declarations: Vec<Declaration>,
    pub optional_groups: Vec<Option<String>>,
}

/// A `gem` call, or other code that may add gems. Throughout, `None` is a value that only Ruby can compute.
#[derive(Clone, Debug, Default)]
pub(super) struct Declaration {
    pub name: Option<String>,
    pub requirements: Vec<Option<String>>,
    pub groups: Vec<Option<String>>,
    pub platforms: Vec<Option<String>>,
    pub force_ruby_platform: bool,
    /// It is inside an `if`, a loop or a method, so it may never run.
    pub conditional: bool,
    /// It has `install_if`, `env` or computed options, so the gem may be locked and yet not installed.
    pub install_unknown: bool,
}

impl Gemfile {
    /// A file that cannot be read or parsed counts as code that may do anything; Bundler reports it better.
    pub fn read(path: &Path) -> Self {
        let mut reader = Reader::default();
        reader.file(path);
        reader.gemfile
    }
}

#[derive(Default)]
struct Reader {
    gemfile: Gemfile,
    /// What the enclosing blocks give to a declaration.
    context: Declaration,
    /// The files being read, outermost first.
    open_files: Vec<PathBuf>,
}

impl Reader {
    fn file(&mut self, path: &Path) {
        let source = text::read(path).ok().filter(|_| !self.open_files.iter().any(|open| open == path));
        self.open_files.push(path.to_owned());
        let visit = |parsed: &ParseResult| parsed.is_success().then(|| self.visit(&parsed.node()));
        if source.and_then(|source| syntax::parse(&source, visit).flatten()).is_none() {
            self.unknown_code();
        }
        self.open_files.pop();
    }

    fn unknown_code(&mut self) {
        self.gemfile.declarations.push(Declaration { install_unknown: true, ..self.context.clone() });
    }

    fn within(&mut self, context: Declaration, read: impl FnOnce(&mut Self)) {
        let outer = std::mem::replace(&mut self.context, context);
        read(self);
        self.context = outer;
    }

    fn conditionally(&mut self, read: impl FnOnce(&mut Self)) {
        self.within(Declaration { conditional: true, ..self.context.clone() }, read);
    }

    fn gem(&mut self, arguments: &[Node]) {
        let Some((name, rest)) = arguments.split_first() else { return };
        let mut gem = Declaration { name: word(name), ..self.context.clone() };
        // A computed last argument may be a hash of options.
        let is_computed = |node: &Node| words(node) == [None] && node.as_interpolated_string_node().is_none();
        gem.install_unknown |= name.as_splat_node().is_some();
        gem.install_unknown |= rest.last().is_some_and(|last| entries(last).is_none() && is_computed(last));
        for argument in rest {
            let Some(options) = entries(argument) else {
                gem.requirements.extend(words(argument));
                continue;
            };
            for (key, value) in options {
                match key.as_deref() {
                    Some("group" | "groups") => gem.groups.extend(words(&value)),
                    Some("platform" | "platforms") => gem.platforms.extend(words(&value)),
                    Some("force_ruby_platform") if value.as_true_node().is_some() => gem.force_ruby_platform = true,
                    Some("force_ruby_platform") => gem.install_unknown |= value.as_false_node().is_none(),
                    Some("install_if" | "env") | None => gem.install_unknown = true,
                    Some(_) => {}
                }
            }
        }
        self.gemfile.declarations.push(gem);
    }

    /// `gemspec` adds the gem itself, and its development dependencies in a group of their own.
    fn gemspec(&mut self, arguments: &[Node]) {
        let chosen = option(arguments, "development_group");
        let mut development = self.context.clone();
        development.groups.push(chosen.map_or(Some("development".into()), |group| word(&group)));
        self.gemfile.declarations.extend([self.context.clone(), development]);
    }

    fn eval_gemfile(&mut self, arguments: &[Node]) {
        let folder = self.open_files.last().and_then(|file| file.parent());
        match folder.zip(arguments.first().and_then(word)) {
            Some((folder, path)) => self.file(&expand(folder, &path)),
            None => self.unknown_code(),
        }
    }

    /// The context inside the block of one of Bundler's methods; `None` for any other method.
    fn block_context(&mut self, method: &[u8], arguments: &[Node]) -> Option<Declaration> {
        let names = || arguments.iter().filter(|argument| entries(argument).is_none()).flat_map(words);
        let mut context = self.context.clone();
        match method {
            b"group" => {
                context.groups.extend(names());
                if option(arguments, "optional").is_some_and(|optional| optional.as_false_node().is_none()) {
                    self.gemfile.optional_groups.extend(names());
                }
            }
            b"platforms" | b"platform" => context.platforms.extend(names()),
            b"install_if" | b"env" => context.install_unknown = true,
            b"source" | b"git" | b"github" | b"path" => {}
            _ => return None,
        }
        Some(context)
    }
}

fn option<'pr>(arguments: &[Node<'pr>], name: &str) -> Option<Node<'pr>> {
    entries(arguments.last()?)?.into_iter().find(|(key, _)| key.as_deref() == Some(name)).map(|(_, value)| value)
}

impl<'pr> Visit<'pr> for Reader {
    fn visit_statements_node(&mut self, statements: &StatementsNode<'pr>) {
        for statement in &statements.body() {
            match statement.as_call_node() {
                Some(call) => self.visit_call_node(&call),
                None => self.conditionally(|reader| reader.visit(&statement)),
            }
        }
    }

    fn visit_call_node(&mut self, call: &CallNode<'pr>) {
        let is_on_gemfile = call.receiver().is_none_or(|receiver| receiver.as_self_node().is_some());
        let method = if is_on_gemfile { call.name().as_slice() } else { b"" };
        let arguments = arguments(call);
        match method {
            b"gem" => self.gem(&arguments),
            b"gemspec" => self.gemspec(&arguments),
            b"eval_gemfile" => self.eval_gemfile(&arguments),
            b"eval" | b"instance_eval" | b"load" | b"require_relative" | b"send" => self.unknown_code(),
            _ => match self.block_context(method, &arguments).zip(call.block()) {
                Some((context, block)) => self.within(context, |reader| reader.visit(&block)),
                None => self.conditionally(|reader| ruby_prism::visit_call_node(reader, call)),
            },
        }
    }
}

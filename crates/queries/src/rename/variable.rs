//! Renames a local, instance or class variable.

use tapioca_semantic::facts::{MethodKind, Parameter};
use tapioca_semantic::{MethodId, VariableHome};

use super::{Plan, Refusal, Rename, is_identifier, listed, refuse};
use crate::words::occurrences;
use crate::{Access, Project, Symbol, Variable};

impl Project {
    pub(super) fn check_variable(&self, variable: &Variable, plan: &Plan) -> Result<(), Refusal> {
        let (workspace, name) = (self.workspace(), variable.name);
        match variable.home {
            VariableHome::Unknown => refuse(format!("Whose `{name}` this is cannot be told.")),
            VariableHome::Object(owner) => {
                let mut relatives: Vec<_> = self.relatives(owner, |_| true).into_iter().collect();
                relatives.sort();
                let accessors = [name[1..].to_owned(), format!("{}=", &name[1..])];
                let members = relatives
                    .iter()
                    .flat_map(|it| accessors.iter().filter_map(|name| workspace.find_method(*it, name)));
                let is_macro = |id: &&MethodId| {
                    workspace.method(**id).kind == MethodKind::Attribute || !workspace.origin(id.file).is_handwritten()
                };
                match members.flat_map(|member| member.definitions).find(is_macro) {
                    Some(id) => refuse(format!("`{}` may use `{name}` by that name.", workspace.method_name(*id))),
                    None => Ok(()),
                }
            }
            VariableHome::Local(_) => {
                let text = workspace.text(variable.file).unwrap_or_default();
                let is_parameter =
                    |used: &crate::Use| used.access == Access::Write && text.get(used.place.span.end) == Some(&b':');
                let labels = self.labels(variable.file, &name);
                if plan.uses.iter().any(|used| is_parameter(used) && !labels.contains(&used.place.span)) {
                    return refuse(format!("`{name}` is a keyword parameter, which callers pass by name."));
                }
                if !plan.uses.iter().any(|used| used.access == Access::Write) {
                    return refuse(format!("Ruby itself gives `{name}` its name."));
                }
                let body = self.body_of(variable, plan);
                let calls = workspace.analyse(variable.file).calls;
                match calls.iter().find(|it| {
                    matches!(it.name.as_str(), "binding" | "eval") && body.contains(&(it.span.start as usize))
                }) {
                    Some(call) => refuse(format!("`{}` can reach `{name}` by name.", call.name)),
                    None => Ok(()),
                }
            }
        }
    }

    /// The method that has a local variable, or else the whole file.
    fn body_of(&self, variable: &Variable, plan: &Plan) -> std::ops::Range<usize> {
        let workspace = self.workspace();
        let whole = 0..workspace.text(variable.file).map_or(0, <[u8]>::len);
        plan.uses.first().and_then(|used| used.enclosing).map_or(whole, |id| workspace.method(id).span.range())
    }

    pub(super) fn rename_variable(&self, variable: &Variable, plan: &Plan, new: &str) -> Result<Rename, Refusal> {
        let workspace = self.workspace();
        let sigil = &plan.name[..plan.name.len() - plan.name.trim_start_matches('@').len()];
        if !new.strip_prefix(sigil).is_some_and(is_identifier) || new.starts_with(char::is_uppercase) {
            return refuse(format!("`{new}` cannot be the name of this kind of variable."));
        }
        if !sigil.is_empty() {
            let renamed = Variable { name: new.into(), ..*variable };
            if let Some(used) = self.references(&Symbol::Variable(renamed)).resolved.first() {
                return refuse(format!("There is a `{new}` already, at {}.", listed([&used.place])));
            }
            self.check_variable(&renamed, plan)?;
            return Ok(Rename::default());
        }
        let (analysis, body) = (workspace.analyse(variable.file), self.body_of(variable, plan));
        let variables = analysis.variables.iter().filter(|it| it.name == new).map(|it| it.span);
        let bare_calls = analysis.calls.iter().filter(|it| it.name == new && it.span.start == it.name_span.start);
        if let Some(span) =
            variables.chain(bare_calls.map(|it| it.name_span)).find(|it| body.contains(&(it.start as usize)))
        {
            return refuse(format!("`{new}` means something else at {}.", listed(&self.place(variable.file, span))));
        }
        Ok(Rename { edits: self.signature_edits(variable, plan, new).unwrap_or_default(), moves: Vec::new() })
    }

    /// A parameter is named in its method's signatures too.
    fn signature_edits(&self, variable: &Variable, plan: &Plan, new: &str) -> Option<Vec<tapioca_guardian::Edit>> {
        let (first, source) = (plan.uses.first()?, self.source_of(variable.file)?);
        let method = self.workspace().method(first.enclosing?);
        method.parameters.iter().find(|Parameter { span, .. }| span.range() == first.place.span)?;
        let labels = self.labels(variable.file, &plan.name);
        let in_signature = |signature: &tapioca_semantic::facts::Signature| {
            let whole = signature.span.range();
            let text = source.bytes().get(whole.clone())?;
            let found = occurrences(text, &plan.name).map(|it| whole.start + it.start..whole.start + it.end);
            // A nested shape or proc may use the name as well; the parameter is the one in the fewest brackets.
            let depth = |span: &std::ops::Range<usize>| {
                let count = |marks: &[u8]| {
                    source.bytes()[whole.start..span.start].iter().filter(|it| marks.contains(it)).count()
                };
                count(b"([{").saturating_sub(count(b")]}"))
            };
            let is_sig = text.starts_with(b"sig") || text.starts_with(b"T::Sig");
            let is_name = |span: &std::ops::Range<usize>| {
                if is_sig {
                    labels.contains(span)
                } else {
                    depth(span) == 1 && source.bytes().get(span.end) != Some(&b':')
                }
            };
            Some(source.replace(found.filter(is_name).min_by_key(depth)?, new))
        };
        Some(method.signatures.iter().filter_map(in_signature).collect())
    }
}

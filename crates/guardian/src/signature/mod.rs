//! Writes the signature of a method that has none, in the style of its file.

mod call_sites;
mod extend;
mod literals;
mod types;
mod yard;

use ruby_prism::{CallNode, DefNode};
use tapioca_index::ParameterKind;

pub(crate) use extend::{extend_t_sig, lacks_sig_method};
use types::{Style, Type};

use crate::context::FileContext;
use crate::survey::{Declaration, Method, Parameter, arguments, is_named, literal, parameters};
use crate::{Fix, Safety};

const MAX_LINE_LENGTH: usize = 120;

/// `None` if the signature cannot be written, or would need a `T.untyped` that is not allowed.
pub(crate) fn add_signature(context: &FileContext<'_>, method: &Method<'_>) -> Option<Fix> {
    let (file, style) = (context.file, style_of(context));
    let draft = Draft::new(context, method, style)?;
    let mut types = draft.parameters.iter().map(|(_, _, it)| it).chain([&draft.result]);
    if !context.project.options.allow_untyped && types.any(Type::mentions_untyped) {
        return None;
    }

    let indentation = file.indentation(method.start);
    let is_first_on_line = file.starts_line(method.start);
    let mut edits = Vec::new();
    let text = match style {
        Style::Rbs if is_first_on_line => format!("#: {}\n{indentation}", draft.rbs(method)),
        Style::Rbs => return None,
        Style::Sig => {
            let scope = &context.survey.scopes[method.scope?];
            if scope.sigs.is_empty() && lacks_sig_method(context, scope)? {
                edits.push(extend_t_sig(file, scope)?);
            }
            if is_first_on_line { draft.sig(&indentation) } else { format!("sig {{ {} }}; ", draft.chain()) }
        }
    };
    edits.push(file.insert(method.start, &text));
    Some(Fix::new(Safety::Safe, if style == Style::Sig { "Add a `sig`" } else { "Add an RBS signature" }, edits))
}

/// The one that most of the file's methods have. In a file with neither, RBS if Sorbet is told to read it.
fn style_of(context: &FileContext<'_>) -> Style {
    let count = |has: fn(&&Method<'_>) -> bool| context.survey.methods.iter().filter(has).count();
    let (sigs, comments) = (count(|it| !it.sigs.is_empty()), count(|it| !it.rbs.is_empty()));
    let is_rbs = comments > sigs || (sigs == 0 && context.project.reads_rbs_comments());
    if is_rbs { Style::Rbs } else { Style::Sig }
}

struct Draft {
    parameters: Vec<(ParameterKind, String, Type)>,
    result: Type,
}

impl Draft {
    fn new(context: &FileContext<'_>, method: &Method<'_>, style: Style) -> Option<Self> {
        let comments: Vec<_> =
            method.comments.iter().map(|span| context.file.text(span.clone()).into_owned()).collect();
        let classes = |name: &str| class_type(context, method.start, name);
        let documented = yard::returned(&comments, &classes);
        match &method.declaration {
            Declaration::Def(def) => {
                let parameters = parameters(def);
                let passed = call_sites::argument_types(context, def, &parameters, &classes);
                let typed = parameters.iter().zip(passed).map(|(parameter, passed)| {
                    let name = parameter.name.clone()?;
                    let documented = yard::parameter(&comments, &name, &classes);
                    Some((parameter.kind, name, parameter_type(parameter, documented, passed, &classes)))
                });
                Some(Self { parameters: typed.collect::<Option<_>>()?, result: result_type(def, documented, &classes) })
            }
            Declaration::Attribute(call) => Self::of_attribute(context, call, documented, style),
        }
    }

    fn of_attribute(
        context: &FileContext<'_>,
        call: &CallNode<'_>,
        documented: Option<Type>,
        style: Style,
    ) -> Option<Self> {
        // sorbet-runtime applies a sig to the first of several attributes alone.
        let [name] = arguments(call).try_into().ok()?;
        let name = literal(&name)?;
        let result = declared_type(context, call, &name, style).or(documented).unwrap_or(Type::Untyped);
        let written = is_named(call, "attr_writer").then(|| (ParameterKind::Required, name, result.clone()));
        Some(Self { parameters: written.into_iter().collect(), result })
    }

    fn entries(&self) -> Vec<String> {
        self.parameters.iter().map(|(_, name, it)| format!("{name}: {}", it.write(Style::Sig))).collect()
    }

    fn ending(&self) -> String {
        if self.result == Type::Void { "void".into() } else { format!("returns({})", self.result.write(Style::Sig)) }
    }

    fn chain(&self) -> String {
        let params = (!self.parameters.is_empty()).then(|| format!("params({}).", self.entries().join(", ")));
        params.unwrap_or_default() + &self.ending()
    }

    /// It goes after the `def`'s indentation, and ends with the same.
    fn sig(&self, indentation: &str) -> String {
        let short = format!("sig {{ {} }}", self.chain());
        if indentation.len() + short.len() <= MAX_LINE_LENGTH || self.parameters.is_empty() {
            return format!("{short}\n{indentation}");
        }
        let step = if indentation.contains('\t') { "\t" } else { "  " };
        let entries = self.entries().join(&format!(",\n{step}{step}"));
        let long = format!("sig do\n{step}params(\n{step}{step}{entries}\n{step}).{}\nend\n", self.ending());
        long.replace('\n', &format!("\n{indentation}"))
    }

    fn rbs(&self, method: &Method<'_>) -> String {
        let result = self.result.write(Style::Rbs);
        if matches!(method.declaration, Declaration::Attribute(_)) {
            return result;
        }
        let (mut listed, mut block) = (Vec::new(), "");
        for (kind, name, it) in &self.parameters {
            let it = it.write(Style::Rbs);
            match kind {
                ParameterKind::Required => listed.push(format!("{it} {name}")),
                ParameterKind::Optional => listed.push(format!("?{it} {name}")),
                ParameterKind::Rest => listed.push(format!("*{it} {name}")),
                ParameterKind::RequiredKeyword => listed.push(format!("{name}: {it}")),
                ParameterKind::OptionalKeyword => listed.push(format!("?{name}: {it}")),
                ParameterKind::KeywordRest => listed.push(format!("**{it} {name}")),
                ParameterKind::Block => block = "?{ (?) -> untyped } ",
            }
        }
        let list = if listed.is_empty() { String::new() } else { format!("({}) ", listed.join(", ")) };
        format!("{list}{block}-> {result}")
    }
}

/// `passed` is what the calls pass: `None` if none passes it.
fn parameter_type(
    parameter: &Parameter<'_>,
    documented: Option<Type>,
    passed: Option<Type>,
    classes: yard::Classes<'_>,
) -> Type {
    let default = parameter.default.as_ref().map(|default| literals::of_value(default, classes));
    let known = |it: &Type| !matches!(it, Type::Untyped | Type::Void);
    let found = match (parameter.kind, documented.filter(known)) {
        // YARD describes the whole of a splat, and a signature one element.
        (ParameterKind::Rest, Some(Type::Generic("Array", mut inner))) => inner.pop(),
        (ParameterKind::KeywordRest, Some(Type::Generic("Hash", mut inner))) => inner.pop(),
        (ParameterKind::Rest | ParameterKind::KeywordRest | ParameterKind::Block, _) => None,
        // `[]` and `{}` fit any documented collection.
        (_, Some(it)) => {
            Some(Type::any([it].into_iter().chain(default.filter(|it| known(it) && !matches!(it, Type::Generic(..))))))
        }
        (_, None) => Some(Type::any(default.into_iter().chain(passed.filter(known)))),
    };
    // A default of `nil` tells only that something else is passed.
    found.filter(|it| *it != Type::Nil).unwrap_or(Type::Untyped)
}

/// `void` makes sorbet-runtime replace the result, so it is written only where nobody can be using that.
fn result_type(def: &DefNode<'_>, documented: Option<Type>, classes: yard::Classes<'_>) -> Type {
    if def.name().as_slice() == b"initialize" {
        return Type::Void;
    }
    documented.filter(|it| *it != Type::Untyped).unwrap_or_else(|| literals::of_result(def, classes))
}

/// The class or module that `name` means at `offset`, spelled as briefly as is right there.
fn class_type(context: &FileContext<'_>, offset: usize, name: &str) -> Type {
    let workspace = context.project.workspace;
    let is_path = name
        .trim_start_matches("::")
        .split("::")
        .all(|part| part.starts_with(char::is_uppercase) && part.chars().all(|it| it.is_alphanumeric() || it == '_'));
    let resolve = |name| workspace.resolve_at(context.id, offset as u32, name).ok();
    let Some(found) = is_path.then(|| resolve(name)).flatten() else { return Type::Untyped };
    if !workspace.follow_aliases(found).is_some_and(|it| workspace.kind(it).is_namespace()) {
        return Type::Untyped;
    }
    let unrooted = name.trim_start_matches("::");
    Type::Named(if resolve(unrooted) == Some(found) { unrooted } else { name }.to_owned())
}

/// The type that `T.let` or an RBS comment gives the attribute's variable in the same class body, as it is written.
fn declared_type(context: &FileContext<'_>, call: &CallNode<'_>, name: &str, style: Style) -> Option<Type> {
    let (workspace, file) = (context.project.workspace, context.file);
    let scope = workspace.scope_at(context.id, call.location().start());
    let mut variables = workspace.facts(context.id).variables.iter();
    let variable = variables.find(|it| it.holder.scope == scope && it.name.strip_prefix('@') == Some(name))?;
    let line = file.line_of(variable.span.start as usize);
    let written = match style {
        Style::Rbs => file.text(file.line_span(line)).split_once("#: ")?.1.trim().to_owned(),
        Style::Sig => {
            let on_line = |call: &&CallNode<'_>| file.line_of(call.location().start() as usize) == line;
            let declared = arguments(context.survey.calls_named(&["let"]).find(on_line)?).pop()?;
            file.text(crate::survey::span(&declared)).into_owned()
        }
    };
    (!written.contains("untyped") && !written.contains('\n') && !written.starts_with("as "))
        .then_some(Type::Named(written))
}

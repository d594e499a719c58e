use ruby_prism::{CallNode, DefNode};
use ruby_rbs::node::{FunctionTypeNode, Node as RbsNode};
use tapioca_index::{ParameterKind, Sigil};
use tapioca_project::spelling::nearest;
use tapioca_rbi::rbs_comments::with_method_type;

use crate::context::FileContext;
use crate::rule::{Check, Rule};
use crate::survey::{self, Declaration, Parameter, RbsComment, arguments, is_named, literal, name_span, span};
use crate::{Diagnostic, Span};

pub(super) static RULE: Rule = Rule {
    name: "sig-mismatch",
    summary: "A `sig` or an RBS comment does not fit its `def`.",
    explanation: "\
sorbet-runtime raises at the first call of such a method, and Sorbet checks its callers against the wrong shape.

```ruby
sig { params(angle: Integer).void }
def tilt(degrees); end
```

The rule finds a parameter without a type, a type without a parameter, positional parameters in another order or of \
another kind, a `sig` with neither `returns` nor `void`, a `sig` with no method after it, and an RBS signature that \
does not parse. It is silent on overloads, and on a method with a nameless parameter, such as `*` or `...`.",
    check: Check::Written(Sigil::False, check),
};

/// A parameter as a signature has it.
struct Typed {
    name: Option<String>,
    span: Span,
}

fn check(context: &FileContext<'_>) -> Vec<Diagnostic> {
    let survey = &context.survey;
    let stray =
        |sig| context.error(name_span(sig), "no method follows this `sig`").with_help("move it above its `def`");
    let mut found: Vec<_> = survey.stray_sigs.iter().map(stray).collect();
    for method in &survey.methods {
        let def = match &method.declaration {
            Declaration::Def(def) => def,
            Declaration::Attribute(call) => {
                found.extend(method.sigs.iter().flat_map(|sig| attribute_misfits(context, call, sig)));
                continue;
            }
        };
        let mut fit = Fit::new(context, def, &mut found);
        match (method.sigs.as_slice(), method.rbs.as_slice()) {
            ([sig], _) => fit.sig(sig),
            ([], [comment]) => fit.rbs(comment),
            _ => {}
        }
    }
    found
}

/// A reader has no parameter, and a writer's is named after the attribute.
fn attribute_misfits(context: &FileContext<'_>, attribute: &CallNode<'_>, sig: &CallNode<'_>) -> Vec<Diagnostic> {
    let is_reader = is_named(attribute, "attr_reader");
    let names: Vec<_> = arguments(attribute).iter().map(literal).collect();
    let typed = chain(sig).and_then(|calls| entries(calls.iter().find(|call| is_named(call, "params"))?));
    let report = |Typed { name, span }| {
        let (name, own): (String, _) = (name?, names.first()?.as_ref()?);
        let help = if is_reader { "remove it".into() } else { format!("did you mean `{own}`?") };
        let message = format!("the signature of `{own}` names `{name}`, which is not one of its parameters");
        (is_reader || !names.contains(&Some(name))).then(|| context.error(span, message).with_help(help))
    };
    typed.into_iter().flatten().filter_map(report).collect()
}

struct Fit<'a> {
    context: &'a FileContext<'a>,
    method: String,
    /// `None` if one of them has no name.
    parameters: Option<Vec<(String, Parameter<'a>)>>,
    found: &'a mut Vec<Diagnostic>,
}

impl<'a> Fit<'a> {
    fn new(context: &'a FileContext<'a>, def: &DefNode<'a>, found: &'a mut Vec<Diagnostic>) -> Self {
        let parameters = survey::parameters(def).into_iter().map(|it| Some((it.name.clone()?, it))).collect();
        Self { context, method: String::from_utf8_lossy(def.name().as_slice()).into_owned(), parameters, found }
    }

    fn report(&mut self, span: &Span, problem: &str, help: impl Into<String>) {
        let message = format!("the signature of `{}` {problem}", self.method);
        self.found.push(self.context.error(span.clone(), message).with_help(help));
    }

    fn sig(&mut self, sig: &CallNode<'_>) {
        let Some(calls) = chain(sig) else { return };
        let has = |names: &[&str]| calls.iter().any(|call| names.iter().any(|name| is_named(call, name)));
        if !has(&["returns", "void"]) && (has(&["params"]) || !has(&["abstract", "override", "overridable"])) {
            self.report(&name_span(sig), "has no return type", "end it with `.returns(TYPE)` or `.void`");
        }
        let params = calls.iter().find(|call| is_named(call, "params"));
        if let Some(nameless) = params.and_then(|call| arguments(call).into_iter().find(is_bare_type)) {
            return self.report(
                &span(&nameless),
                "has a type without a name",
                "write it like `params(count: Integer)`",
            );
        }
        let typed = params.map_or(Some(Vec::new()), entries);
        let Some((typed, parameters)) = typed.zip(self.parameters.take()) else { return };
        let parameters: Vec<_> = parameters.iter().collect();
        if self.same_names(&typed, &parameters) {
            let positional = parameters.iter().filter(|(_, parameter)| parameter.is_positional());
            let misplaced = positional.zip(&typed).find(|((name, _), typed)| typed.name.as_ref() != Some(name));
            if let Some(((name, _), typed)) = misplaced {
                self.report(&typed.span, &format!("has `{name}` out of order"), "follow the order of the `def`");
            }
        }
    }

    /// Reports each name that only one side has, and returns whether there was none.
    fn same_names(&mut self, typed: &[Typed], parameters: &[&(String, Parameter<'_>)]) -> bool {
        let is_typed = |name: &String| typed.iter().any(|it| it.name.as_ref() == Some(name));
        let untyped: Vec<_> = parameters.iter().filter(|(name, _)| !is_typed(name)).collect();
        let reported = self.found.len();
        for (name, span) in typed.iter().filter_map(|it| Some((it.name.as_ref()?, &it.span))) {
            if !parameters.iter().any(|(other, _)| other == name) {
                let meant = match untyped.as_slice() {
                    [(only, _)] => Some(only),
                    several => nearest(name, several.iter().map(|(name, _)| (name.as_str(), name))),
                };
                let help =
                    meant.map_or("remove it, or add it to the `def`".into(), |it| format!("did you mean `{it}`?"));
                self.report(span, &format!("names `{name}`, which is not one of its parameters"), help);
            }
        }
        untyped.iter().for_each(|(name, parameter)| self.untyped(name, parameter));
        self.found.len() == reported
    }

    fn untyped(&mut self, name: &str, parameter: &Parameter<'_>) {
        self.report(&parameter.span, &format!("gives `{name}` no type"), "add it to the signature");
    }

    fn rbs(&mut self, comment: &RbsComment) {
        let shape = with_method_type(&comment.text, |method| match method.type_() {
            RbsNode::FunctionType(function) => Some(Some(shape(&function))),
            _ => Some(None),
        });
        match shape {
            // With `|` between its arrows it holds overloads, of which only the last was read.
            Some(Some(shape)) if !has_overloads(&comment.text) => self.shape(&shape, &comment.span),
            None if comment.text.contains("->") => {
                self.report(&comment.span, "is not valid RBS", "write it like `#: (Integer, ?name: String) -> void`");
            }
            _ => {}
        }
    }

    fn shape(&mut self, shape: &[(ParameterKind, Option<String>)], comment: &Span) {
        use ParameterKind::{Block, KeywordRest, OptionalKeyword, RequiredKeyword};
        let Some(parameters) = self.parameters.take() else { return };
        let is_keyword = |kind| matches!(kind, RequiredKeyword | OptionalKeyword);
        let (keywords, others): (Vec<_>, Vec<_>) = shape.iter().partition(|(kind, _)| is_keyword(*kind));
        let (own_keywords, own_others): (Vec<_>, Vec<_>) =
            parameters.iter().filter(|(_, it)| it.kind != Block).partition(|(_, it)| is_keyword(it.kind));

        let typed: Vec<_> =
            keywords.iter().map(|(_, name)| Typed { name: name.clone(), span: comment.clone() }).collect();
        self.same_names(&typed, &own_keywords);
        for is_splat in [false, true] {
            let mut typed = others.iter().filter(|(kind, _)| (*kind == KeywordRest) == is_splat);
            for (name, parameter) in own_others.iter().filter(|(_, it)| (it.kind == KeywordRest) == is_splat) {
                match typed.next() {
                    None => self.untyped(name, parameter),
                    Some((_, Some(other))) if other != name => {
                        let problem = format!("names `{other}` where the `def` has `{name}`");
                        self.report(comment, &problem, format!("did you mean `{name}`?"));
                    }
                    Some((kind, _)) if *kind != parameter.kind => {
                        let problem = format!("has `{name}` as {}", kind_name(*kind));
                        self.report(comment, &problem, format!("the `def` has it as {}", kind_name(parameter.kind)));
                    }
                    Some(_) => {}
                }
            }
            if typed.next().is_some() {
                self.report(comment, "has more parameters than the `def`", "remove them, or add them to the `def`");
            }
        }
    }
}

/// The calls in `sig { a.b.c }`.
fn chain<'a>(sig: &CallNode<'a>) -> Option<Vec<CallNode<'a>>> {
    let statements = sig.block()?.as_block_node()?.body()?.as_statements_node()?.body();
    let last = statements.first().filter(|_| statements.len() == 1)?.as_call_node();
    let calls: Vec<_> = std::iter::successors(last, |call| call.receiver()?.as_call_node()).collect();
    calls.last()?.receiver().is_none().then_some(calls)
}

fn is_bare_type(node: &ruby_prism::Node<'_>) -> bool {
    node.as_constant_read_node().is_some() || node.location().as_slice().starts_with(b"T.")
}

/// `None` unless every key of `params` is written out.
fn entries(params: &CallNode<'_>) -> Option<Vec<Typed>> {
    let Some(argument) = arguments(params).pop() else { return Some(Vec::new()) };
    let entry = |element: ruby_prism::Node<'_>| {
        let key = element.as_assoc_node()?.key();
        Some(Typed { name: Some(literal(&key)?), span: span(&key) })
    };
    argument.as_keyword_hash_node()?.elements().iter().map(entry).collect()
}

fn shape(function: &FunctionTypeNode<'_>) -> Vec<(ParameterKind, Option<String>)> {
    let named = |kind| {
        move |node| match node {
            RbsNode::FunctionParam(parameter) => (kind, parameter.name().map(|name| name.to_string())),
            RbsNode::Symbol(name) => (kind, Some(name.to_string())),
            _ => (kind, None),
        }
    };
    (function.required_positionals().iter().map(named(ParameterKind::Required)))
        .chain(function.optional_positionals().iter().map(named(ParameterKind::Optional)))
        .chain(function.rest_positionals().map(named(ParameterKind::Rest)))
        .chain(function.trailing_positionals().iter().map(named(ParameterKind::Required)))
        .chain(function.required_keywords().iter().map(|(key, _)| key).map(named(ParameterKind::RequiredKeyword)))
        .chain(function.optional_keywords().iter().map(|(key, _)| key).map(named(ParameterKind::OptionalKeyword)))
        .chain(function.rest_keywords().map(named(ParameterKind::KeywordRest)))
        .collect()
}

/// Whether a `|` stands outside all brackets.
fn has_overloads(text: &str) -> bool {
    let mut depth = 0_isize;
    text.chars().any(|sign| {
        depth += isize::from("([{".contains(sign)) - isize::from(")]}".contains(sign));
        sign == '|' && depth == 0
    })
}

fn kind_name(kind: ParameterKind) -> &'static str {
    match kind {
        ParameterKind::Optional => "optional",
        ParameterKind::Rest => "a splat",
        _ => "required",
    }
}

#[cfg(test)]
mod tests {
    use crate::testing::check;

    #[test]
    fn sigs() {
        check(
            "
#- lib/easel.rb
class Easel
  sig { params(angle: Integer).void }
  #            ^^^^^^ sig-mismatch: did you mean `degrees`?
  private def tilt(degrees); end
  #                ^^^^^^^ sig-mismatch: gives `degrees` no type
  sig { params(height: Integer, width: Integer).void }
  #            ^^^^^^^ sig-mismatch: has `width` out of order
  def hold(width, height); end
  sig { params(colour: Symbol) }
  #< sig-mismatch: no return type
  def paint(colour); end
  sig { void }
  def each(&block); end
  #        ^^^^^^ sig-mismatch
  sig { params(Integer).void }
  #            ^^^^^^^ sig-mismatch: a type without a name
  def raise_by(notches); end
  sig { params(value: Integer).returns(Integer) }
  #            ^^^^^^ sig-mismatch: did you mean `height`?
  attr_writer :height
  sig { params(width: Integer).returns(Integer) }
  #            ^^^^^^ sig-mismatch: remove it
  attr_reader :width
  sig { void }
  #< sig-mismatch: no method follows
end
",
        );
    }

    #[test]
    fn sigs_that_fit_or_cannot_be_judged() {
        check(
            "
#- lib/easel.rb
class Easel
  sig { params(a: Integer, b: Integer, d: Integer, c: Integer, e: Integer, f: Proc).void }
  def all(a, *b, c:, d: 1, **e, &f); end
  sig { void }
  def forward(...) = all(...)
  sig { params(**SHAPE).void }
  def computed(a); end
  sig { params(a: Integer).void }
  define_method(:dynamic) { |a| a }
  def plain(b); end
  sig { params(a: Integer).returns(Integer) }
  attr_writer :a
end
",
        );
    }

    #[test]
    fn rbs_comments() {
        check(
            "
#- sorbet/rbi/shims/anvil.rbi
class Anvil
  #: (Integer, Integer) -> void
  #< sig-mismatch: more parameters
  def heat(degrees); end
  #: (String) -> void
  def quench(liquid, seconds); end
  #                  ^^^^^^^ sig-mismatch: gives `seconds` no type
  #: (force: Integer) -> void
  #< sig-mismatch: names `force`
  def bend(angle:); end
  #        ^^^^^^ sig-mismatch
  #: (Integer) -> void
  #< sig-mismatch: has `times` as required
  def strike(times = 1); end
  #: (Integer -> void
  #< sig-mismatch: not valid RBS
  def cool(minutes); end

  #: (
  #|   Integer count, *Symbol tools,
  #|   ?smoke: bool, **untyped
  #| ) { (Integer) -> void } -> (String | Symbol)
  def fits(count, *tools, smoke: true, **rest); end
  #: (Integer) -> void | () -> void
  def overloaded(a = 1); end
  #: (?) -> void
  def anything(a, b); end
  #:call-seq: tap -> self
  def documented(a); end
end
",
        );
    }
}

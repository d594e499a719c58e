//! What the rules on test doubles share: which object a test means, and whether it has a method.

use ruby_prism::{CallNode, Node};
use tapioca_semantic::{DeclarationId, DeclarationKind, Object, Origin, Owner, Side, Type};

use crate::context::FileContext;
use crate::near_miss::suggest;
use crate::source_file::span_of;
use crate::survey::{arguments, is_named, literal, span};
use crate::{Diagnostic, Span};

/// A `let` may be defined through others, and through itself.
const MAX_INDIRECTIONS: usize = 3;

/// A method's name, and where a test writes it.
pub(crate) type Named = (String, Span);

/// The name in `:name` or `"name"`, or the keys in `name: value, other: value`.
pub(crate) fn method_names(argument: &Node<'_>) -> Vec<Named> {
    let named = |node: &Node<'_>| {
        let symbol = node.as_symbol_node().map(|symbol| symbol.content_loc());
        Some((literal(node)?, span_of(&symbol.or_else(|| Some(node.as_string_node()?.content_loc()))?)))
    };
    let pairs =
        argument.as_keyword_hash_node().map(|it| it.elements()).or_else(|| Some(argument.as_hash_node()?.elements()));
    match pairs {
        Some(pairs) => pairs.iter().filter_map(|pair| named(&pair.as_assoc_node()?.key())).collect(),
        None => named(argument).into_iter().collect(),
    }
}

/// One diagnostic for each of `names` that `subject` surely lacks. `how` is the test library's method.
pub(crate) fn invented(
    context: &FileContext<'_>,
    subject: &Type,
    names: Vec<Named>,
    how: &CallNode<'_>,
) -> Vec<Diagnostic> {
    let workspace = context.project.workspace;
    let Some(&owner) = subject.owners().first() else { return Vec::new() };
    let report = |(name, span): Named| {
        let class = workspace.name(owner.declaration);
        let (sign, other_side, help) = match owner.side {
            Side::Instance => ('#', owner.declaration.singleton(), "it is a method of the class, not of its instances"),
            Side::Singleton => ('.', owner.declaration.instance(), "it is a method of the instances, not of the class"),
        };
        let how = String::from_utf8_lossy(how.name().as_slice());
        let error = context.error(span, format!("`{how}` names `{class}{sign}{name}`, which does not exist"));
        if workspace.find_method(other_side, &name).is_some() {
            return error.with_help(help);
        }
        let members = workspace.members(owner).into_iter().map(|member| member.name);
        suggest(context, error, name.as_str().into(), members, "name a method that exists, or define this one")
    };
    names.into_iter().filter(|(name, _)| workspace.surely_lacks(context.id, subject, name)).map(report).collect()
}

/// The methods that `receiver.method(NAME)` stubs and its receiver lacks, where `method` is a test library's.
pub(crate) fn invented_on_receiver(context: &FileContext<'_>, methods: &[&str]) -> Vec<Diagnostic> {
    let judge = |call: &CallNode<'_>| {
        let (receiver, analysed) = (call.receiver()?, context.analysed(call)?);
        let subject = subject(context, &receiver, &analysed.receiver);
        let names = method_names(arguments(call).first()?);
        (!has_own(context, &subject, &analysed.name)).then(|| invented(context, &subject, names, call))
    };
    context.survey.calls_named(methods).filter_map(judge).flatten().collect()
}

/// Whether the subject's class has a method of this name that means something else than what all objects get.
fn has_own(context: &FileContext<'_>, subject: &Type, name: &str) -> bool {
    let workspace = context.project.workspace;
    let common = workspace.ancestors(DeclarationId::ROOT.singleton());
    let members = subject.owners().into_iter().filter_map(|owner| workspace.find_method(owner, name));
    members.into_iter().any(|member| {
        !common.contains(&member.owner)
            || member.definitions.iter().any(|id| workspace.origin(id.file) == Origin::Source)
    })
}

/// What `node` stands for. Where inference gave up, this knows `any_instance`, `described_class` and `let`.
pub(crate) fn subject(context: &FileContext<'_>, node: &Node<'_>, inferred: &Type) -> Type {
    match node.as_call_node() {
        Some(call) if *inferred == Type::Untyped || is_named(&call, "any_instance") => {
            conventional(context, &call, MAX_INDIRECTIONS).unwrap_or_default()
        }
        _ => inferred.clone(),
    }
}

fn conventional(context: &FileContext<'_>, call: &CallNode<'_>, fuel: usize) -> Option<Type> {
    let fuel = fuel.checked_sub(1)?;
    let of = |node: &Node<'_>| match node.as_call_node() {
        Some(call) => {
            let inferred = context.analysed(&call).map(|it| it.result.clone()).filter(|it| *it != Type::Untyped);
            inferred.or_else(|| conventional(context, &call, fuel))
        }
        None => Some(exactly(named_class(context, node)?.singleton())),
    };
    match call.receiver() {
        Some(class) if is_named(call, "any_instance") => instance_of(&of(&class)?, false),
        Some(class) if is_named(call, "new") => instance_of(&of(&class).filter(|it| has_plain_new(context, it))?, true),
        Some(_) => None,
        None if is_named(call, "described_class") => {
            let around = |group: &&CallNode<'_>| span(&group.as_node()).contains(&span(&call.as_node()).start);
            let groups = context.survey.calls_named(&["describe", "context"]).filter(around);
            of(&groups
                .filter_map(|group| arguments(group).into_iter().next())
                .filter(|it| literal(it).is_none())
                .last()?)
        }
        // Groups override each other's helpers, so all that have this name must agree.
        None => {
            let name = String::from_utf8_lossy(call.name().as_slice());
            let defines = |helper: &&CallNode<'_>| {
                (name == "subject" && helper.name().as_slice().starts_with(b"subject"))
                    || arguments(helper).first().and_then(literal).is_some_and(|it| it == name)
            };
            let helpers = context.survey.calls_named(&["let", "let!", "subject", "subject!"]).filter(defines);
            let blocks = helpers.filter_map(|helper| helper.block());
            let mut types =
                blocks.map(|block| of(&block.as_block_node()?.body()?.as_statements_node()?.body().last()?));
            let first = types.next()??;
            types.all(|other| other.as_ref() == Some(&first)).then_some(first)
        }
    }
}

fn has_plain_new(context: &FileContext<'_>, class: &Type) -> bool {
    let new = |owner| context.project.workspace.find_method(owner, "new");
    class.owners().into_iter().all(|owner| new(owner).is_none_or(|member| member.owner.side == Side::Instance))
}

fn named_class(context: &FileContext<'_>, node: &Node<'_>) -> Option<DeclarationId> {
    let (workspace, span) = (context.project.workspace, span(node));
    let name = matches!(node, Node::ConstantReadNode { .. } | Node::ConstantPathNode { .. })
        .then(|| context.file.text(span.clone()))?;
    let found = workspace.follow_aliases(workspace.resolve_at(context.id, span.start as u32, &name).ok()?)?;
    matches!(workspace.kind(found), DeclarationKind::Class | DeclarationKind::Module).then_some(found)
}

pub(crate) fn exactly(owner: Owner) -> Type {
    Type::Object(Object { owner, arguments: Vec::new(), is_exact: true })
}

/// `None` unless `class` is the type of a class or a module itself.
pub(crate) fn instance_of(class: &Type, is_exact: bool) -> Option<Type> {
    let Type::Object(Object { owner: Owner { declaration, side: Side::Singleton }, .. }) = class else { return None };
    Some(Type::Object(Object { owner: declaration.instance(), arguments: Vec::new(), is_exact }))
}

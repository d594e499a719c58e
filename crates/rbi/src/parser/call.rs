//! Calls in the body of a scope.

use ruby_prism::{CallNode, Node as Syntax};

use super::source::{Source, arguments, block_value, literal_name, lossy, option, text, with_unix_newlines};
use crate::model::{Access, Attr, Field, Kind, Visibility};

/// Finds the `def` or attr inside `private def …` and its like. Any other statement is returned as it is.
pub(super) fn unwrap_definition(statement: Syntax) -> (Syntax, Visibility) {
    let mut visibility = Visibility::Public;
    let mut wrapper = statement.as_call_node();
    while let Some(call) = wrapper {
        let Ok([argument]) = <[Syntax; 1]>::try_from(arguments(&call)) else { break };
        visibility = visibility.max(match call.name().as_slice() {
            b"private" | b"private_class_method" => Visibility::Private,
            b"protected" => Visibility::Protected,
            _ => Visibility::Public,
        });
        wrapper = argument.as_call_node();
        if argument.as_def_node().is_some() || wrapper.as_ref().and_then(attr).is_some() {
            return (argument, visibility);
        }
    }
    (statement, Visibility::Public)
}

/// `None` for operators and assignments, which declare nothing.
pub(super) fn kind(call: &CallNode, source: Source) -> Option<Kind> {
    if call.receiver().is_none_or(|receiver| receiver.as_self_node().is_some())
        && let Some(kind) = known_call(call)
    {
        return Some(kind);
    }
    if call.receiver().is_some() && (call.call_operator_loc().is_none() || call.is_attribute_write()) {
        return None;
    }

    let name = with_unix_newlines(source.slice(call.location().start(), call.message_loc()?.end()));
    let mut args = Vec::new();
    for argument in arguments(call) {
        match argument.as_keyword_hash_node() {
            Some(keywords) => args.extend(keywords.elements().iter().map(|pair| text(&pair))),
            None => args.push(text(&argument)),
        }
    }
    let mut block = call.block();
    args.extend(block.take_if(|block| block.as_block_argument_node().is_some()).as_ref().map(text));
    if let (Some(last), Some(syntax), None) = (args.last_mut(), arguments(call).last(), call.block())
        && last.starts_with("<<")
        && call.closing_loc().is_none()
    {
        *last = source.value(syntax);
    }
    Some(Kind::Call { name, args, block: block.as_ref().map(text) })
}

fn known_call(call: &CallNode) -> Option<Kind> {
    let arguments = arguments(call);
    let names = || arguments.iter().map(text).collect();
    let name = call.name();
    Some(match (name.as_slice(), arguments.as_slice()) {
        (b"include", [_, ..]) => Kind::Include { names: names() },
        (b"extend", [_, ..]) => Kind::Extend { names: names() },
        (b"mixes_in_class_methods", [_, ..]) => Kind::MixesInClassMethods { names: names() },
        (b"requires_ancestor", []) => Kind::RequiresAncestor { name: text(&block_value(call)?) },
        (name @ (b"abstract!" | b"interface!" | b"sealed!" | b"final!"), []) => {
            Kind::Helper { name: lossy(name.strip_suffix(b"!")?) }
        }
        (b"public", []) => Kind::Visibility { visibility: Visibility::Public },
        (b"protected", []) => Kind::Visibility { visibility: Visibility::Protected },
        (b"private", []) => Kind::Visibility { visibility: Visibility::Private },
        (keyword @ (b"const" | b"prop"), [name, ty, options @ ..]) => Kind::Field(Field {
            mutable: keyword == b"prop",
            name: literal_name(name)?,
            ty: text(ty),
            default: option(options, "default").as_ref().map(text),
        }),
        _ => Kind::Attr(attr(call)?),
    })
}

fn attr(call: &CallNode) -> Option<Attr> {
    let access = match call.name().as_slice() {
        b"attr_reader" => Access::Reader,
        b"attr_writer" => Access::Writer,
        b"attr_accessor" => Access::Accessor,
        _ => return None,
    };
    let names = call.arguments()?.arguments().iter().map(|name| literal_name(&name)).collect::<Option<_>>()?;
    Some(Attr { access, names, visibility: Visibility::Public, sigs: Vec::new() })
}

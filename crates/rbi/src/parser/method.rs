//! Method definitions and sigs.

use ruby_prism::{CallNode, ConstantId, DefNode, Node as Syntax};

use super::source::{arguments, block_value, literal_name, lossy, option, pairs, text};
use crate::model::{Method, Param, ParamKind, Sig, SigParam};

pub(super) fn definition(def: &DefNode) -> Method {
    let mut params = Vec::new();
    if let Some(list) = def.parameters() {
        let positional = list.requireds().iter().chain(&list.optionals()).chain(list.rest()).chain(&list.posts());
        params.extend(positional.chain(&list.keywords()).chain(list.keyword_rest()).map(|node| param(&node)));
        params.extend(list.block().map(|block| {
            let written = lossy(block.location().as_slice());
            Param::new(ParamKind::Block, written.trim_start_matches('&').trim_start())
        }));
    }
    Method { singleton: def.receiver().is_some(), ..Method::new(lossy(def.name().as_slice()), params) }
}

fn param(node: &Syntax) -> Param {
    let named =
        |kind, name: Option<ConstantId>| Param::new(kind, name.map(|id| lossy(id.as_slice())).unwrap_or_default());
    if let Some(optional) = node.as_optional_parameter_node() {
        named(ParamKind::Optional, Some(optional.name())).with_default(text(&optional.value()))
    } else if let Some(rest) = node.as_rest_parameter_node() {
        named(ParamKind::Rest, rest.name())
    } else if let Some(keyword) = node.as_required_keyword_parameter_node() {
        named(ParamKind::Keyword, Some(keyword.name()))
    } else if let Some(keyword) = node.as_optional_keyword_parameter_node() {
        named(ParamKind::OptionalKeyword, Some(keyword.name())).with_default(text(&keyword.value()))
    } else if let Some(rest) = node.as_keyword_rest_parameter_node() {
        named(ParamKind::KeywordRest, rest.name())
    } else if node.as_no_keywords_parameter_node().is_some() {
        named(ParamKind::NoKeywords, None)
    } else if node.as_forwarding_parameter_node().is_some() {
        named(ParamKind::Forwarding, None)
    } else {
        Param::new(ParamKind::Required, text(node))
    }
}

/// `None` if the call is not a sig.
pub(super) fn sig(call: &CallNode) -> Option<Sig> {
    if call.name().as_slice() != b"sig" || call.block().is_none() {
        return None;
    }
    let mut sig = Sig {
        is_final: arguments(call).iter().any(|argument| literal_name(argument).as_deref() == Some("final")),
        without_runtime: call
            .receiver()
            .is_some_and(|receiver| receiver.location().as_slice().ends_with(b"T::Sig::WithoutRuntime")),
        ..Sig::default()
    };
    let mut chain = block_value(call);
    while let Some(link) = chain.and_then(|node| node.as_call_node()) {
        apply_builder(&mut sig, &link);
        chain = link.receiver();
    }
    Some(sig)
}

fn apply_builder(sig: &mut Sig, call: &CallNode) {
    let arguments = arguments(call);
    match (call.name().as_slice(), arguments.as_slice()) {
        (b"params", [hash]) => {
            sig.params = pairs(hash).iter().map(|(key, ty)| SigParam::new(sig_key(key), text(ty))).collect();
        }
        (b"returns", [ty]) => sig.return_type = text(ty),
        (b"abstract", _) => sig.is_abstract = true,
        (b"override", options) => {
            sig.is_override = true;
            sig.allow_incompatible =
                option(options, "allow_incompatible").as_ref().map(text).filter(|it| it != "false");
        }
        (b"overridable", _) => sig.is_overridable = true,
        (b"bind", [ty]) => sig.bind = Some(text(ty)),
        (b"type_parameters", names) => sig.type_params = names.iter().filter_map(literal_name).collect(),
        (b"checked", [level]) => sig.checked = literal_name(level),
        _ => {}
    }
}

fn sig_key(key: &Syntax) -> String {
    match key.as_symbol_node().map(|symbol| lossy(symbol.unescaped())) {
        Some(name) if matches!(name.as_str(), "*" | "**" | "&" | "...") => name,
        name => literal_name(key).unwrap_or_else(|| format!("{:?}", name.unwrap_or_else(|| text(key)))),
    }
}

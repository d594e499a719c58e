//! Sigs, the only lines that wrap.

use super::{Printer, symbol};
use crate::model::{Sig, SigParam};

impl Printer {
    pub(super) fn sig(&mut self, sig: &Sig) {
        let line_start = self.out.len();
        self.indent();
        self.push(if sig.without_runtime { "T::Sig::WithoutRuntime.sig" } else { "sig" });
        self.push(if sig.is_final { "(:final)" } else { "" });
        let block_start = self.out.len();
        let modifiers = modifiers(sig);
        self.inline_block(sig, &modifiers);

        let line = &self.out[line_start..];
        if self.max_line_length.is_some_and(|max| line.len() > max && line.chars().count() > max) {
            self.out.truncate(block_start);
            self.wrapped_block(sig, &modifiers);
        }
    }

    fn inline_block(&mut self, sig: &Sig, modifiers: &[String]) {
        self.push(" { ");
        for modifier in modifiers {
            self.push_all(&[modifier, "."]);
        }
        for (index, param) in sig.params.iter().enumerate() {
            self.push(if index == 0 { "params(" } else { ", " });
            self.sig_param(param);
        }
        self.push(if sig.params.is_empty() { "" } else { ")." });
        self.sig_return(sig);
        self.push(" }\n");
    }

    fn wrapped_block(&mut self, sig: &Sig, modifiers: &[String]) {
        let depth = self.depth;
        self.push(" do");
        self.new_line(depth + 1);
        for modifier in modifiers {
            self.push(modifier);
            self.new_line(depth + 2);
            self.push(".");
        }
        if !sig.params.is_empty() {
            let call_depth = self.depth;
            for (index, param) in sig.params.iter().enumerate() {
                self.push(if index == 0 { "params(" } else { "," });
                self.new_line(call_depth + 1);
                self.sig_param(param);
            }
            self.new_line(call_depth);
            self.push(").");
        }
        self.sig_return(sig);
        self.new_line(depth);
        self.push("end\n");
    }

    fn new_line(&mut self, depth: usize) {
        self.push("\n");
        self.depth = depth;
        self.indent();
    }

    fn sig_param(&mut self, param: &SigParam) {
        let quote = if matches!(param.name.as_str(), "*" | "**" | "&" | "...") { "\"" } else { "" };
        self.push_all(&[quote, &param.name, quote, ": ", &param.ty]);
    }

    fn sig_return(&mut self, sig: &Sig) {
        if sig.is_void() { self.push("void") } else { self.push_all(&["returns(", &sig.return_type, ")"]) }
    }
}

fn modifiers(sig: &Sig) -> Vec<String> {
    let mut modifiers = Vec::new();
    if sig.is_abstract {
        modifiers.push("abstract".to_owned());
    }
    if sig.is_override {
        modifiers.push(match &sig.allow_incompatible {
            Some(value) => format!("override(allow_incompatible: {value})"),
            None => "override".to_owned(),
        });
    }
    if sig.is_overridable {
        modifiers.push("overridable".to_owned());
    }
    if let Some(ty) = &sig.bind {
        modifiers.push(format!("bind({ty})"));
    }
    if !sig.type_params.is_empty() {
        let names: Vec<_> = sig.type_params.iter().map(|name| symbol::spelling(name)).collect();
        modifiers.push(format!("type_parameters(:{})", names.join(", :")));
    }
    if let Some(level) = &sig.checked {
        modifiers.push(format!("checked(:{})", symbol::spelling(level)));
    }
    modifiers
}

use crate::context::FileContext;
use crate::diagnostic::Diagnostic;
use crate::rule::{Check, Rule};

pub(super) static RULE: Rule = Rule {
    name: "syntax-error",
    summary: "A Ruby file or a shim does not parse.",
    explanation: "\
Ruby refuses to load the file. The parser is Prism, with the grammar of the latest Ruby.

```ruby
def total
  [1, 2
end
```

Only the first error of a file is reported, since the others mostly follow from it, and no other rule runs on the file \
until it parses. A template that has the extension `.rb` belongs under `exclude`.",
    check: Check::Syntax(check),
};

fn check(context: &FileContext<'_>) -> Vec<Diagnostic> {
    if let [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..] = **context.file.bytes() {
        return vec![context.error(0..0, "the file is UTF-16, which Ruby cannot load").with_help("save it as UTF-8")];
    }
    let help = if context.parsed.is_failure() && context.parsed.source().len() == context.file.bytes().len() {
        "correct the syntax here or just above; the file's other checks wait for that"
    } else {
        "flatten the code or list the file under `exclude`; its other checks wait for that"
    };
    let first = context.project.workspace.facts(context.id).syntax_errors.first();
    let first = first.map(|error| context.error(error.span.range(), &error.message).with_help(help));
    first.into_iter().collect()
}

#[cfg(test)]
mod tests {
    use crate::Selection;
    use crate::testing::{check, guardian};

    #[test]
    fn only_the_first_error_of_a_file_that_is_not_ignored() {
        check(
            "
#- lib/broken.rb
total = 1 + )
#           ^ syntax-error: unexpected ')'
def
#- lib/ignored.rb
# typed: ignore
total = 1 + )
",
        );
    }

    #[test]
    fn utf_16_is_named() {
        let mut guardian = guardian("");
        let bytes: Vec<u8> = "\u{feff}a = 1".encode_utf16().flat_map(u16::to_le_bytes).collect();
        guardian.set_text("a.rb".as_ref(), Some(bytes.into()));
        assert!(guardian.check(&Selection::All)[0].message.contains("UTF-16"));
    }
}

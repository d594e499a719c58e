use crate::fixture::{Fixture, SHOP, shop};

fn labels(main: &str) -> Vec<String> {
    let Fixture { mut project, path, offset, .. } = shop(main);
    let before = project.guardian().content(&path);
    let found = project.completions(&path, offset, 50).unwrap_or_default();
    assert_eq!(project.guardian().content(&path), before);
    found.items.into_iter().map(|item| item.label).collect()
}

/// The active parameter of the active signature.
fn parameter(main: &str) -> Option<String> {
    let Fixture { mut project, path, offset, .. } = shop(main);
    let help = project.signature_help(&path, offset)?;
    let signature = &help.signatures[help.active];
    Some(signature.text[signature.parameters[signature.active_parameter?].clone()].to_owned())
}

#[test]
fn a_dot_gives_the_public_methods_of_the_receiver() {
    assert_eq!(labels("class A\n  def f\n    Receipt.new(1).‸\n  end\nend"), ["total", "inspect"]);
    assert_eq!(labels("Till.new.r‸"), ["ring", "serial"]);
    assert_eq!(labels("p(Till.new&.ring(1).to‸"), ["total"]);
    assert_eq!(labels("\"#{Till.new.au‸}\""), ["audit"]);
    assert_eq!(labels("Till.new\n  .au‸"), ["audit"]);
    assert!(labels("def f(any) = any.‸").is_empty());
}

#[test]
fn a_bare_name_gives_locals_then_methods() {
    assert_eq!(labels("class Till\n  def f(rest)\n    [1].each { |result| }\n    res‸\n  end\nend"), ["rest", "reset"]);
    assert_eq!(labels("class Till\n  def f = @sum = 1\n  def g = @‸\nend"), ["@sum"]);
    assert_eq!(labels("Till.new.ring(1, ta‸)"), ["taxed:"]);
}

#[test]
fn a_capital_gives_constants() {
    assert_eq!(labels("Expr‸"), ["ExpressTill"]);
    assert_eq!(labels("ExpressTill::LI‸"), ["LIMIT"]);
    assert!(labels("x = Till::‸").contains(&"LIMIT".to_owned()));
}

#[test]
fn comments_and_strings_get_nothing() {
    assert!(labels("# Till.new.‸").is_empty());
    assert!(labels("'Till.new.r‸'").is_empty());
}

#[test]
fn signature_help_follows_the_cursor() {
    assert_eq!(parameter("Till.new.ring(‸").unwrap(), "Integer price");
    assert_eq!(parameter("Till.new.ring(‸)").unwrap(), "Integer price");
    assert_eq!(parameter("def f\n  Till.new.ring([1, 2], ‸\nend").unwrap(), "[String label]");
    assert_eq!(parameter("Till.new.ring 1, 'a‸'").unwrap(), "[String label]");
    assert_eq!(parameter("Till.new.ring(1, taxed: ‸)").unwrap(), "[T::Boolean taxed:]");
    assert_eq!(parameter("Till.new.ring(Receipt.new(‸))").unwrap(), "total");
    assert_eq!(parameter("Till.new.ring(1) { ‸ }"), None);
    assert_eq!(parameter("Till.new.ring(1)‸"), None);
}

#[test]
fn no_position_in_mangled_code_panics() {
    let mut random = fastrand::Rng::with_seed(7);
    let sample = format!("é = 1\n{}", SHOP.replace("#- ", "# "));
    for _ in 0..12 {
        let mut letters: Vec<char> = sample.chars().collect();
        for _ in 0..random.usize(..4) {
            let start = random.usize(..letters.len() - 9);
            letters.drain(start..start + random.usize(..9));
        }
        let text: String = letters.into_iter().collect();
        let Fixture { mut project, path, .. } = shop(&format!("‸{text}"));
        assert!(!project.outline(&path).is_empty());
        for offset in (0..25).map(|_| random.usize(..text.len() + 5)) {
            project.completions(&path, offset, 5);
            project.signature_help(&path, offset);
            let Some(found) = project.symbol_at(&path, offset) else { continue };
            assert!(found.span.start <= offset && offset <= found.span.end);
            project.hover(&found);
            project.definitions(&found.symbol);
            project.incoming_calls(&found.symbol);
            _ = project.rename(&found.symbol, "other");
        }
    }
}

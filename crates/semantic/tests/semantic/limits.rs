use crate::{check, short_form, workspace};

#[test]
fn cycles_end() {
    check(
        "
class A < B; end
class B < A; end
module C; include D; end
module D; include C; end
class E; include C; end
F = G
G = F
H = T.type_alias { T.any(H, H) }
class E
  alias one two
  alias two one
  sig { returns(H) }
  def loop = 1
end
[A.new.anything, F.new, E.new.one, E.new.loop.anything]
E.new.three # => E#three",
    );
}

#[test]
fn code_beyond_the_nesting_limit_is_passed_over() {
    let nested = |open: &str, close: &str| format!("{}1{}", open.repeat(3000), close.repeat(3000));
    let chained = |link: &str| format!("x = 1\nx{}", link.repeat(50_000));
    let heirs: String = (0..3000).map(|index| format!("class C{} < C{index}; end\n", index + 1)).collect();
    let texts = [
        nested("[", "]"),
        nested("module M\n", "\nend"),
        nested("[1].each { ", " }"),
        format!("sig {{ returns({}) }}\ndef deep; end\ndeep", nested("T.nilable(", ")")),
        chained(".succ"),
        chained(" && x"),
        chained(" rescue x"),
        chained(" if x"),
        format!("1 in 1{}", " | 1".repeat(50_000)),
        format!("x = 1\n{}", "x = [x, x].map { [x, x] }\n".repeat(200)),
        format!("class C0; end\n{heirs}C3000.new.anything"),
    ];
    for text in texts {
        let (workspace, file) = workspace(&format!("1.first_line\n{text}"));
        assert_eq!(short_form(&workspace.analyse(file).problems[0]), "Integer#first_line");
    }
}

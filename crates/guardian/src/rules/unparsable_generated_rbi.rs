use crate::context::Project;
use crate::rule::{Check, Rule};
use crate::{Diagnostic, Fix, Generator};

pub(super) static RULE: Rule = Rule {
    name: "unparsable-generated-rbi",
    summary: "A gem, DSL, annotation or todo RBI does not parse.",
    explanation: "\
Whatever it declares after the error may be missed. The cause is mostly a merge conflict, or an edit by hand.

```text
<<<<<<< HEAD
  def title; end
```

For a gem or DSL RBI, the safe fix generates the file again.",
    check: Check::Project(check),
};

fn check(project: &Project<'_>) -> Vec<Diagnostic> {
    let folders = &project.options.folders;
    let broken = project.files().filter(|file| folders.is_generated(file.path())).filter_map(|file| {
        let error = project.facts(file)?.syntax_errors.first()?;
        let generator = folders.generator_of(file.path());
        let command = match generator {
            Some(Generator::Gem) => "gem",
            Some(Generator::Dsl) => "dsl",
            None if file.path() == folders.todo_file => "todo",
            None => "annotations",
        };
        let message = format!("this generated RBI does not parse: {}", error.message);
        let diagnostic = Diagnostic::new(file.place(error.span.range()), message);
        Some(
            diagnostic
                .with_help(format!("delete it, and run `tapioca-rs {command}`"))
                .with_fix(generator.map(Fix::regenerate)),
        )
    });
    broken.collect()
}

#[cfg(test)]
mod tests {
    use crate::testing::check;

    #[test]
    fn names_the_command_that_writes_the_file() {
        check(
            "
#- sorbet/rbi/dsl/post.rbi
class Post; def title; ); end; end
#                      ^ unparsable-generated-rbi: tapioca-rs dsl
#- sorbet/rbi/annotations/rake.rbi
module Rake; def task; ); end; end
#                      ^ unparsable-generated-rbi: tapioca-rs annotations
#- sorbet/rbi/shims/post.rbi
class Post; def draft; ); end; end
#                      ^ syntax-error
",
        );
    }
}

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use ruby_prism::{CallNode, Node};
use tapioca_index::Sigil;
use tapioca_project::spelling::nearest;

use crate::Diagnostic;
use crate::context::{FileContext, Project};
use crate::paths::normalize;
use crate::rule::{Check, Rule};
use crate::survey::{arguments, is_call_to, is_named, literal, span};

pub(super) static RULE: Rule = Rule {
    name: "missing-required-file",
    summary: "`require` or `require_relative` names a project file that is not there.",
    explanation: "\
Ruby raises `LoadError` on this line.

```ruby
require_relative \"shop/chekout\"
```

`require` is checked when its path is built on `__dir__` or `__FILE__`, and when it starts with the project's own \
namespace: `shop/checkout`, if `lib/shop.rb` exists and no gem of the bundle is named `shop…`. The rule is silent on \
other libraries, on computed paths, on native extensions that are not built yet, under a `rescue`, and under a \
condition such as `File.exist?`.",
    check: Check::Ruby(Sigil::False, check),
};

const ENDINGS: [&str; 5] = [".rb", "", ".so", ".bundle", ".dll"];

fn check(context: &FileContext<'_>) -> Vec<Diagnostic> {
    let survey = &context.survey;
    let calls = survey.calls_named(&["require", "require_relative"]).filter(|call| call.receiver().is_none());
    let missing = calls.filter_map(|call| {
        let [argument] = arguments(call).try_into().ok()?;
        let target = target(context, call, &argument)?;
        let is_tentative = survey.tentative.iter().any(|it| it.contains(&span(&argument).start));
        (!is_tentative && !exists(context.project, &target) && !is_unbuilt(context.project, &target))
            .then(|| report(context, &argument, &target))
    });
    missing.collect()
}

/// Where in the project the file would be, if that is certain.
fn target(context: &FileContext<'_>, call: &CallNode<'_>, argument: &Node<'_>) -> Option<PathBuf> {
    let file = context.file.path();
    let target = match literal(argument) {
        Some(path) if is_named(call, "require_relative") => file.parent()?.join(path),
        Some(feature) => return own_feature(context.project, &feature),
        None => anchored_path(file, argument)?,
    };
    // In a linked file, Ruby starts from the folder of the link's target.
    let is_linked = context.project.on_disk(file).is_some_and(|path| path.is_symlink());
    (target.is_relative() && !is_linked).then(|| normalize(&target))
}

fn own_feature(project: &Project<'_>, feature: &str) -> Option<PathBuf> {
    let (namespace, _) = feature.split_once('/')?;
    project.file(&Path::new("lib").join(format!("{namespace}.rb")))?;
    let plain = |name: &str| name.replace(['-', '_'], "");
    let gems = project.locked().map(|locked| locked.gems.graph.gems.as_slice()).unwrap_or_default();
    let is_shared = gems.iter().any(|gem| !gem.in_tree && plain(&gem.name).starts_with(&plain(namespace)));
    // Other folders, such as `test`, may be on the load path too.
    let name = format!("{}.rb", feature.trim_end_matches(".rb"));
    let is_elsewhere = || project.files().any(|file| file.path().ends_with(&name));
    (!is_shared && !is_elsewhere()).then(|| normalize(&Path::new("lib").join(feature)))
}

/// The value of a path that is built on `__dir__` or `__FILE__` with literals.
fn anchored_path(file: &Path, node: &Node<'_>) -> Option<PathBuf> {
    if node.as_source_file_node().is_some() {
        return Some(file.to_owned());
    }
    if let Some(string) = node.as_interpolated_string_node() {
        let [anchor, rest] = string.parts().iter().collect::<Vec<_>>().try_into().ok()?;
        let anchor = anchor.as_embedded_statements_node()?.statements()?.body().last()?;
        return Some(anchored_path(file, &anchor)?.join(literal(&rest)?.strip_prefix('/')?));
    }
    let call = node.as_call_node()?;
    let on_file = |method| is_call_to(&call, "File", method);
    match arguments(&call).as_slice() {
        [] if is_named(&call, "__dir__") => file.parent().map(Path::to_owned),
        [inner] if on_file("dirname") => Some(anchored_path(file, inner)?.join("..")),
        [inner] if on_file("expand_path") => anchored_path(file, inner),
        [path, base] if on_file("expand_path") => Some(anchored_path(file, base)?.join(literal(path)?)),
        [base, parts @ ..] if on_file("join") => (parts.iter())
            .try_fold(anchored_path(file, base)?, |path, part| Some(path.join(literal(part)?.trim_start_matches('/')))),
        _ => None,
    }
}

fn with_ending(path: &Path, ending: &str) -> PathBuf {
    let mut name = OsString::from(path);
    name.push(ending);
    name.into()
}

fn exists(project: &Project<'_>, target: &Path) -> bool {
    let is_there =
        |path: PathBuf| project.file(&path).is_some() || project.on_disk(&path).is_some_and(|it| it.is_file());
    ENDINGS.iter().any(|ending| is_there(with_ending(target, ending)))
}

/// An `extconf.rb` names the library that it builds.
fn is_unbuilt(project: &Project<'_>, target: &Path) -> bool {
    let name = target.file_stem().unwrap_or_default().as_encoded_bytes();
    let mut recipes = project.files().filter(|file| file.path().ends_with("extconf.rb"));
    recipes.any(|recipe| memchr::memmem::find(recipe.bytes(), name).is_some())
}

fn report(context: &FileContext<'_>, argument: &Node<'_>, target: &Path) -> Diagnostic {
    let has_ending = target.extension().is_some_and(|extension| ["rb", "so"].iter().any(|it| extension == *it));
    let wanted = with_ending(target, if has_ending { "" } else { ".rb" });
    let paths = || context.project.files().map(|file| file.path());
    let name = wanted.file_stem().unwrap_or_default().to_string_lossy();
    let siblings = paths().filter(|path| path.parent() == wanted.parent() && *path != context.file.path());
    let near = nearest(&name, siblings.filter_map(|path| Some((path.file_stem()?.to_str()?, path))));
    let help = match near.or_else(|| paths().find(|path| path.file_name() == wanted.file_name())) {
        Some(path) => format!("did you mean {}?", path.display()),
        None => "create the file, or correct the path".into(),
    };
    context.error(span(argument), format!("there is no file {}", wanted.display())).with_help(help)
}

#[cfg(test)]
mod tests {
    use crate::testing::check;

    #[test]
    fn paths_that_are_certain() {
        check(
            r##"
#- lib/shop.rb
require_relative "shop/basket"
require_relative "./shop/basket.rb"
require_relative "shop/baskte"
#                ^^^^^^^^^^^^^ missing-required-file: did you mean lib/shop/basket.rb?
require_relative "basket"
#                ^^^^^^^^ missing-required-file: did you mean lib/shop/basket.rb?
require "shop/basket"
require "shop/till"
#       ^^^^^^^^^^^ missing-required-file: no file lib/shop/till.rb
require File.expand_path("../shop/basket", __FILE__)
require File.join(File.dirname(__FILE__), "shop", "basket")
require File.expand_path("till", __dir__)
#       ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^ missing-required-file: no file lib/till.rb
require "#{__dir__}/../till"
#       ^^^^^^^^^^^^^^^^^^^^ missing-required-file: no file till.rb
#- lib/shop/basket.rb
require_relative "../shop"
"##,
        );
    }

    #[test]
    fn paths_that_may_be_right() {
        check(
            r##"
#- lib/shop.rb
require "json/add/core"
require "shop/helper"
require_relative "shop/#{$part}"
require_relative "shop/speedups"
require_relative "local" if File.exist?("lib/local.rb")
begin
  require_relative "optional"
rescue LoadError
end
#- test/shop/helper.rb
#- ext/shop/extconf.rb
create_makefile("shop/speedups")
"##,
        );
    }
}

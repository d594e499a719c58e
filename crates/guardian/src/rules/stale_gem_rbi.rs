use std::path::Path;

use tapioca_project::{ExpectedGems, Gem};

use crate::context::{Locked, Project};
use crate::rule::{Check, Rule};
use crate::{Diagnostic, Fix, Generator, Place, SourceFile};

pub(super) static RULE: Rule = Rule {
    name: "stale-gem-rbi",
    summary: "The gem RBIs are out of step with the lockfile.",
    explanation: "\
A locked gem has no RBI, has one of another version, or an RBI outlived its gem. Calls are then checked against \
methods that the installed gem may not have.

```text
Gemfile.lock:     money (6.19.0)
sorbet/rbi/gems:  money@6.16.0.rbi
```

The rule reads the lockfile alone, and honours the `exclude` of `gem`. It is silent on a gem that only Bundler can \
judge, and while the Gemfile is ahead of the lockfile. A project with no gem RBI at all gets one warning.

The safe fix runs `gem`.",
    check: Check::Project(check),
};

fn check(project: &Project<'_>) -> Vec<Diagnostic> {
    let Some(locked) = project.locked().filter(|locked| locked.gems.stale.is_none()) else { return Vec::new() };
    let excluded = &project.options.excluded_gems;
    let gems = ExpectedGems::new(&locked.gems.graph, excluded);
    let folder = &project.options.folders.gems;
    let in_folder = project.files().filter(|file| file.path().parent() == Some(folder) && file.is_rbi());
    let rbis: Vec<_> = in_folder.filter_map(|file| Some((gem_and_version(file.path())?, file))).collect();
    if rbis.is_empty() {
        // RBIs that `sorbet/config` leaves out are the project's own business.
        let is_absent = project.on_disk(folder).is_some_and(|folder| !folder.exists());
        let first = gems.expected.first().filter(|_| is_absent);
        let warning = |gem| Diagnostic::new(line_of(locked, gem), "no gem has an RBI, so nothing of theirs is known");
        return first.map(|gem| warning(gem).as_warning().with_help("run `tapioca-rs gem`")).into_iter().collect();
    }

    let mut found = Vec::new();
    for gem in gems.expected.iter().filter(|gem| !gem.uncertain) {
        let own = || rbis.iter().filter(|((name, _), _)| *name == gem.name);
        let is_ignored = || {
            let path = project.on_disk(&folder.join(format!("{}@{}.rbi", gem.name, gem.rbi_version)));
            own().next().is_none() && path.is_some_and(|path| path.exists())
        };
        if !own().any(|((_, version), _)| *version == gem.rbi_version) && !is_ignored() {
            let (name, version) = (&gem.name, &gem.rbi_version);
            let problem = own().next().map_or("has no RBI".into(), |((_, old), _)| format!("has an RBI of {old}"));
            found.push(Diagnostic::new(line_of(locked, gem), format!("{name} is locked at {version}, but {problem}")));
        }
    }
    let belongs = |name: &str| gems.get(name).is_some() || gems.tolerates(name) || excluded.iter().any(|it| it == name);
    for ((name, _), file) in rbis.iter().filter(|((name, _), _)| !belongs(name)) {
        found.push(Diagnostic::new(
            file.place(0..0),
            format!("this RBI is left over: the bundle needs none for {name}"),
        ));
    }
    found.into_iter().map(|it| it.with_help("run `tapioca-rs gem`").with_fix(Fix::regenerate(Generator::Gem))).collect()
}

fn gem_and_version(path: &Path) -> Option<(&str, &str)> {
    path.file_stem()?.to_str()?.split_once('@')
}

fn line_of(Locked { file, .. }: &Locked, gem: &Gem) -> Place {
    const INDENTATION: &str = "\n    ";
    let start = memchr::memmem::find(file.bytes(), format!("{INDENTATION}{} (", gem.name).as_bytes());
    let to_line_end = |file: &SourceFile, start| start..file.line_span(file.line_of(start)).end;
    file.place(start.map_or(0..0, |start| to_line_end(file, start + INDENTATION.len())))
}

#[cfg(test)]
mod tests {
    use crate::testing::check_on_disk;

    #[test]
    fn missing_outdated_and_left_over() {
        check_on_disk(
            "
#- Gemfile
source 'https://gems.example'
gem 'cup'
gem 'kettle'
gem 'tea'
#- Gemfile.lock
GEM
  remote: https://gems.example/
  specs:
    cup (1.0.0)
    kettle (2.1.0)
    #< stale-gem-rbi: has an RBI of 2.0.0
    tea (0.3.0)
    #< stale-gem-rbi: has no RBI

PLATFORMS
  ruby

DEPENDENCIES
  cup
  kettle
  tea
#- sorbet/rbi/gems/cup@1.0.0.rbi
#- sorbet/rbi/gems/kettle@2.0.0.rbi
#- sorbet/rbi/gems/saucer@1.0.0.rbi
# typed: true
#< stale-gem-rbi: needs none for saucer
",
        );
    }
}

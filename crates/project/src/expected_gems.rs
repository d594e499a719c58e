//! Decides which gems of a bundle get an RBI.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

/// Gems that never get an RBI. What they depend on still does.
pub const SKIPPED_GEMS: &[&str] =
    &["sorbet", "sorbet-static", "sorbet-runtime", "sorbet-static-and-runtime", "debug", "irb", "fakefs"];

/// Whether the gem is on the built-in skip list. Bundler gets no RBI either, but is not on it.
pub fn is_skipped(name: &str) -> bool {
    SKIPPED_GEMS.contains(&name)
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Gem {
    pub name: String,
    /// As in the RBI's file name: `<version>`, or `<version>-<commit>` for a git gem.
    pub rbi_version: String,
    pub dependencies: Vec<String>,
    /// It is part of the project's own source.
    pub in_tree: bool,
    /// It can be loaded on this machine.
    pub available: bool,
    /// Only a live Bundler can tell whether `available` and `rbi_version` are right.
    pub uncertain: bool,
}

/// A bundle, as its lockfile or a live Bundler describes it.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct GemGraph {
    /// The names that the Gemfile asks for, in all groups and for all platforms.
    pub direct: Vec<String>,
    /// One per name.
    pub gems: Vec<Gem>,
}

impl GemGraph {
    /// The gems that `roots` name or depend on, going only through those that `enter` accepts.
    pub(crate) fn reach<'a>(
        &'a self,
        roots: impl IntoIterator<Item = &'a String>,
        enter: impl Fn(&Gem) -> bool,
    ) -> BTreeSet<&'a str> {
        reach(&self.gems, roots, enter)
    }
}

fn reach<'a>(
    gems: &'a [Gem],
    roots: impl IntoIterator<Item = &'a String>,
    enter: impl Fn(&Gem) -> bool,
) -> BTreeSet<&'a str> {
    let by_name: BTreeMap<&String, &Gem> = gems.iter().map(|gem| (&gem.name, gem)).collect();
    let mut reached = BTreeSet::new();
    let mut pending: Vec<&String> = roots.into_iter().collect();
    while let Some(name) = pending.pop() {
        if let Some(gem) = by_name.get(name).filter(|gem| enter(gem))
            && reached.insert(name.as_str())
        {
            pending.extend(&gem.dependencies);
        }
    }
    reached
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ExpectedGems {
    /// The gems that must have an RBI, sorted by name.
    pub expected: Vec<Gem>,
    /// Gems that cannot be loaded here, and what only they need, sorted by name.
    /// They are not generated and need no RBI, but keep one that was made on another machine.
    pub tolerated: Vec<Gem>,
}

impl ExpectedGems {
    pub fn new(graph: &GemGraph, excluded: &[String]) -> Self {
        // Excluding a direct dependency also drops what only it needs; excluding an indirect one does not.
        let roots = || graph.direct.iter().filter(|name| !excluded.contains(name));
        let here = graph.reach(roots(), |gem| gem.available);

        // Nothing in the graph leads to a gem that only another platform's build of some gem needs.
        let connected = graph.reach(&graph.direct, |_| true);
        let detached = graph.gems.iter().filter(|gem| !gem.available && !connected.contains(gem.name.as_str()));
        let anywhere = graph.reach(roots().chain(detached.map(|gem| &gem.name)), |_| true);

        let gets_rbi = |gem: &&Gem| {
            !(gem.in_tree || gem.name == "bundler" || is_skipped(&gem.name) || excluded.contains(&gem.name))
        };
        let mut gems: Vec<Gem> =
            graph.gems.iter().filter(gets_rbi).filter(|gem| anywhere.contains(gem.name.as_str())).cloned().collect();
        gems.sort_by(|a, b| a.name.cmp(&b.name));
        let (expected, tolerated) = gems.into_iter().partition(|gem| here.contains(gem.name.as_str()));
        Self { expected, tolerated }
    }

    /// The expected gem of this name.
    pub fn get(&self, name: &str) -> Option<&Gem> {
        self.expected.iter().find(|gem| gem.name == name)
    }

    pub fn tolerates(&self, name: &str) -> bool {
        self.tolerated.iter().any(|gem| gem.name == name)
    }

    /// The expected and tolerated gems that a live Bundler might judge otherwise.
    pub fn uncertain(&self) -> impl Iterator<Item = &Gem> {
        self.expected.iter().chain(&self.tolerated).filter(|gem| gem.uncertain)
    }

    /// The named gems and all that they depend on, going only through expected gems. Sorted by name.
    pub fn with_dependencies(&self, names: &[String]) -> Vec<&Gem> {
        let reached = reach(&self.expected, names, |_| true);
        self.expected.iter().filter(|gem| reached.contains(gem.name.as_str())).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn words(text: &str) -> Vec<String> {
        text.split_whitespace().map(String::from).collect()
    }

    fn names<'a>(gems: impl IntoIterator<Item = &'a Gem>) -> String {
        gems.into_iter().map(|gem| gem.name.as_str()).collect::<Vec<_>>().join(" ")
    }

    fn graph() -> GemGraph {
        let gem = |name: &str, needs| Gem {
            name: name.into(),
            dependencies: words(needs),
            available: true,
            ..Gem::default()
        };
        let gems = vec![
            gem("web", "router bundler"),
            gem("router", "trie web"),
            gem("trie", ""),
            gem("bundler", ""),
            gem("irb", "reline"),
            gem("reline", ""),
            Gem { in_tree: true, ..gem("shop", "money") },
            gem("money", ""),
            Gem { available: false, ..gem("registry", "win-api money") },
            gem("win-api", ""),
            Gem { available: false, ..gem("build-tool", "") },
            gem("orphan", ""),
        ];
        GemGraph { direct: words("web irb shop registry unlocked"), gems }
    }

    #[test]
    fn skipped_and_in_tree_gems_pass_their_dependencies_on() {
        let gems = ExpectedGems::new(&graph(), &[]);
        assert_eq!(names(&gems.expected), "money reline router trie web");
        assert_eq!(names(&gems.tolerated), "build-tool registry win-api");
    }

    #[test]
    fn only_an_excluded_direct_dependency_takes_its_dependencies_along() {
        assert_eq!(names(&ExpectedGems::new(&graph(), &words("web")).expected), "money reline");
        assert_eq!(names(&ExpectedGems::new(&graph(), &words("router")).expected), "money reline trie web");
        assert_eq!(names(&ExpectedGems::new(&graph(), &words("registry")).tolerated), "build-tool");
    }

    #[test]
    fn dependencies_are_followed_through_expected_gems_only() {
        assert_eq!(names(ExpectedGems::new(&graph(), &[]).with_dependencies(&words("router"))), "router trie web");
        assert_eq!(names(ExpectedGems::new(&graph(), &words("router")).with_dependencies(&words("web"))), "web");
    }
}

//! Parses `Gemfile.lock`.

use std::collections::BTreeMap;
use std::path::Path;

use crate::{Error, Result, text};

const CONFLICT_MARKERS: [&str; 4] = ["<<<<<<<", "|||||||", "=======", ">>>>>>>"];
const REPAIR: &str = "Restore the file from version control, or delete it and run `bundle install`.";

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Lockfile {
    /// In file order. A gem has one for each platform that it has a build for.
    pub specs: Vec<Spec>,
    pub platforms: Vec<String>,
    /// What the Gemfile asks for.
    pub dependencies: Vec<Dependency>,
    /// Such as `ruby 3.3.8p144`.
    pub ruby_version: Option<String>,
    pub bundled_with: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Spec {
    pub name: String,
    pub version: String,
    /// `None` for plain Ruby.
    pub platform: Option<String>,
    pub source: Source,
    pub dependencies: Vec<Dependency>,
    /// Such as `sha256=...`.
    pub checksum: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Source {
    Rubygems { remotes: Vec<String> },
    Git { remote: String, revision: String },
    Path { folder: String, glob: Option<String> },
    Plugin { remote: String },
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Dependency {
    pub name: String,
    /// Such as `~> 1.2`; none means any version.
    pub requirements: Vec<String>,
}

impl Spec {
    /// The version in the name of the gem's RBI file.
    pub fn rbi_version(&self) -> String {
        match &self.source {
            Source::Git { revision, .. } => format!("{}-{revision}", self.version),
            _ => self.version.clone(),
        }
    }
}

impl Lockfile {
    pub fn read(path: &Path) -> Result<Self> {
        Self::parse(path, &text::read_if_present(path)?.ok_or_else(|| Error::NoLockfile(path.to_owned()))?)
    }

    /// `path` only names the file in errors. Unlike Bundler, this refuses a line that it cannot read:
    /// a gem that went unnoticed would lose its RBI.
    pub fn parse(path: &Path, text: &str) -> Result<Self> {
        let lines = || text.lines().map(str::trim_end).zip(1..).filter(|(line, _)| !line.is_empty());
        if let Some((_, number)) = lines().find(|(line, _)| CONFLICT_MARKERS.iter().any(|mark| line.starts_with(mark)))
        {
            let problem = "the lockfile has merge conflict markers. Resolve the conflict, then run `bundle install`.";
            return Err(Error::at_line(path, number, problem));
        }
        let mut parser = Parser::default();
        for (line, number) in lines().filter(|(line, _)| !line.trim_start().starts_with('#')) {
            parser.line(line).map_err(|expected| {
                let found: String = line.chars().take(60).collect();
                Error::at_line(path, number, format!("expected {expected}, but found {found:?}. {REPAIR}"))
            })?;
        }
        if !parser.saw_dependencies {
            let problem = format!("the lockfile ends without a DEPENDENCIES section. {REPAIR}");
            return Err(Error::at_line(path, text.lines().count().max(1), problem));
        }
        Ok(parser.finish())
    }
}

#[derive(Default)]
struct Parser<'a> {
    lockfile: Lockfile,
    /// The heading of the current section.
    section: &'a str,
    source_options: Vec<(&'a str, &'a str)>,
    /// Known from the section's `specs:` line on.
    source: Option<Source>,
    section_has_spec: bool,
    saw_dependencies: bool,
    /// By name and by version with platform.
    checksums: BTreeMap<(&'a str, &'a str), &'a str>,
}

/// What should have been on the line.
type Expected = &'static str;

impl<'a> Parser<'a> {
    fn line(&mut self, line: &'a str) -> Result<(), Expected> {
        let content = line.trim_start_matches(' ');
        let indent = line.len() - content.len();
        if content.starts_with(char::is_whitespace) {
            return Err("indentation with spaces");
        }
        if indent == 0 || self.section.is_empty() {
            return self.heading(line);
        }
        match self.section {
            "GEM" | "GIT" | "PATH" | "PLUGIN SOURCE" => self.source_line(indent, content)?,
            "PLATFORMS" => self.lockfile.platforms.push(content.into()),
            "DEPENDENCIES" => self.lockfile.dependencies.push(dependency(content.trim_end_matches('!'))?),
            "CHECKSUMS" => {
                if let Some((name, rest)) = content.split_once(" (")
                    && let Some((version, checksum)) = rest.split_once(") ")
                {
                    self.checksums.insert((name, version), checksum);
                }
            }
            "RUBY VERSION" => self.lockfile.ruby_version = Some(content.into()),
            "BUNDLED WITH" => self.lockfile.bundled_with = Some(content.into()),
            // A later Bundler may add sections.
            _ => {}
        }
        Ok(())
    }

    fn heading(&mut self, line: &'a str) -> Result<(), Expected> {
        if line.starts_with(' ') || !line.bytes().all(|byte| byte.is_ascii_uppercase() || b" _".contains(&byte)) {
            return Err("a section heading such as GEM");
        }
        self.section = line;
        self.saw_dependencies |= line == "DEPENDENCIES";
        self.source_options.clear();
        self.source = None;
        self.section_has_spec = false;
        Ok(())
    }

    fn source_line(&mut self, indent: usize, content: &'a str) -> Result<(), Expected> {
        match (indent, &self.source) {
            (2, None) if content == "specs:" => self.source = Some(self.described_source()?),
            (2, None) => self.source_options.push(content.split_once(": ").ok_or("`remote: ...` or `specs:`")?),
            (_, None) => return Err("`remote: ...` or `specs:`, indented by two spaces"),
            (4, Some(source)) => {
                self.lockfile.specs.push(spec(content, source).ok_or("a gem such as `rack (3.1.0)`")?);
                self.section_has_spec = true;
            }
            (6, Some(_)) if self.section_has_spec => {
                if let Some(spec) = self.lockfile.specs.last_mut() {
                    spec.dependencies.push(dependency(content)?);
                }
            }
            _ => return Err("a gem indented by four spaces, or its dependency by six"),
        }
        Ok(())
    }

    fn described_source(&self) -> Result<Source, Expected> {
        let values = |wanted| self.source_options.iter().filter(move |(key, _)| *key == wanted).map(|o| o.1.to_owned());
        let remote = || values("remote").next().ok_or("a `remote:` line first");
        Ok(match self.section {
            "GIT" => {
                let revision = values("revision").find(|commit| commit.bytes().all(|byte| byte.is_ascii_hexdigit()));
                Source::Git { remote: remote()?, revision: revision.ok_or("a `revision:` line with a commit first")? }
            }
            "PATH" => Source::Path { folder: remote()?, glob: values("glob").next() },
            "GEM" => Source::Rubygems { remotes: values("remote").collect() },
            _ => Source::Plugin { remote: remote()? },
        })
    }

    fn finish(mut self) -> Lockfile {
        for spec in &mut self.lockfile.specs {
            let build = spec.platform.iter().fold(spec.version.clone(), |version, platform| version + "-" + platform);
            spec.checksum = self.checksums.get(&(spec.name.as_str(), build.as_str())).map(|&sum| sum.into());
        }
        self.lockfile
    }
}

/// Names and versions become file names, so they are held to the characters that RubyGems allows.
fn is_name(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"._-".contains(&byte))
}

/// Splits `name` or `name (details)`.
fn name_and_details(content: &str) -> Option<(&str, Option<&str>)> {
    let (name, details) = match content.split_once(" (") {
        Some((name, rest)) => (name, Some(rest.strip_suffix(')')?)),
        None => (content, None),
    };
    is_name(name).then_some((name, details))
}

fn spec(content: &str, source: &Source) -> Option<Spec> {
    let (name, build) = name_and_details(content)?;
    let build = build.filter(|build| is_name(build) && build.starts_with(|c: char| c.is_ascii_digit()))?;
    let (version, platform) = build.split_once('-').map_or((build, None), |(version, rest)| (version, Some(rest)));
    Some(Spec {
        name: name.into(),
        version: version.into(),
        platform: platform.filter(|&platform| platform != "ruby").map(String::from),
        source: source.clone(),
        dependencies: Vec::new(),
        checksum: None,
    })
}

fn dependency(content: &str) -> Result<Dependency, Expected> {
    let (name, requirements) = name_and_details(content).ok_or("a dependency such as `rack (~> 3.1)`")?;
    let requirements = requirements.into_iter().flat_map(|list| list.split(',')).map(|one| one.trim().to_owned());
    Ok(Dependency { name: name.into(), requirements: requirements.collect() })
}

//! Splits the lines of `sorbet/config`, and of the `@files` that it names, into paths and options.

use std::path::{Path, PathBuf};

use crate::{Error, Result, text};

/// Options whose value may stand on the next line. Any other is a switch, unless it is written with `=`.
const TAKING_A_VALUE: &str = "-e -p --allowed-extension --autogen-version --cache-dir --color --counter \
    --debug-log-file --dir --dsl-plugins --e-rbi --error-black-list --error-url-base --error-white-list \
    --extra-package-files-directory-prefix-slash --extra-package-files-directory-prefix-underscore --file --ignore \
    --isolate-error-code --lsp-error-cap --max-cache-size-bytes --max-threads --metrics-branch --metrics-extra-tags \
    --metrics-file --metrics-prefix --metrics-repo --metrics-sha --minimize-to-rbi --packager-layers --parser --print \
    --remove-path-prefix --statsd-host --statsd-port --statsd-prefix --stop-after --store-state \
    --suppress-error-code --suppress-payload-superclass-redefinition-for --typed --typed-override --watchman-path \
    --watchman-pause-state-name --web-trace-file";

/// Files that each include the next one twice would take for ever.
const MAX_INCLUSIONS: usize = 100;

#[derive(Clone, Debug, Default)]
pub(super) struct Arguments {
    pub(super) paths: Vec<String>,
    options: Vec<(String, Option<String>)>,
}

impl Arguments {
    /// `None` when there is no such file.
    pub(super) fn read(root: &Path, file: &Path) -> Result<Option<Self>> {
        let Some(lines) = lines_of(root, file, &mut Vec::new(), &mut 0)? else { return Ok(None) };
        let mut arguments = Self::default();
        let mut lines = lines.into_iter().peekable();
        while let Some(line) = lines.next() {
            if line == "--" {
                arguments.paths.extend(lines.by_ref());
            } else if !line.starts_with('-') {
                arguments.paths.push(line);
            } else {
                let (name, value) = match line.split_once('=') {
                    Some((name, value)) => (name, Some(value.to_owned())),
                    None => {
                        let takes_value = TAKING_A_VALUE.split(' ').any(|option| option == line);
                        (line.as_str(), lines.next_if(|next| takes_value && !next.starts_with("--")))
                    }
                };
                match name {
                    "--dir" | "--file" => arguments.paths.extend(value),
                    _ => arguments.options.push((name.to_owned(), value)),
                }
            }
        }
        Ok(Some(arguments))
    }

    pub(super) fn last(&self, option: &str) -> Option<&Option<String>> {
        self.options.iter().rfind(|(name, _)| name == option).map(|(_, value)| value)
    }

    pub(super) fn list<'a>(&'a self, option: &'a str) -> impl Iterator<Item = &'a str> {
        let values = self.options.iter().filter(move |(name, _)| name == option).filter_map(|(_, v)| v.as_deref());
        values.flat_map(|value| value.split(',')).filter(|value| !value.is_empty())
    }
}

/// `open` holds the files being read, so that one that includes itself is caught.
fn lines_of(root: &Path, file: &Path, open: &mut Vec<PathBuf>, inclusions: &mut usize) -> Result<Option<Vec<String>>> {
    let path = super::sources::under(root, file);
    let Some(content) = text::read_if_present(&path)? else { return Ok(None) };
    let identity = path.canonicalize().unwrap_or_else(|_| path.clone());
    if open.contains(&identity) {
        return Err(Error::in_file(&path, "the file includes itself through an `@` line. Remove that line."));
    }
    open.push(identity);
    let mut lines = Vec::new();
    for (index, line) in content.lines().map(str::trim).enumerate() {
        if line.starts_with("<<<<<<<") {
            return Err(Error::at_line(&path, index + 1, "the file has merge conflict markers. Resolve the conflict."));
        }
        if let Some(included) = line.strip_prefix('@') {
            *inclusions += 1;
            if *inclusions > MAX_INCLUSIONS {
                let problem = format!("more than {MAX_INCLUSIONS} `@` lines are followed. Merge some of the files.");
                return Err(Error::at_line(&path, index + 1, problem));
            }
            let problem = format!("{included} does not exist. Create it, or remove this line.");
            let found = lines_of(root, Path::new(included), open, inclusions)?;
            lines.extend(found.ok_or_else(|| Error::at_line(&path, index + 1, problem))?);
        } else if !line.is_empty() && !line.starts_with('#') {
            lines.push(line.to_owned());
        }
    }
    open.pop();
    Ok(Some(lines))
}

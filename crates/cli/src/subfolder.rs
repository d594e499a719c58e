//! Lets a command be run from anywhere in a project, by moving to its root.

use std::env;
use std::path::{Component, Path, PathBuf};

use tapioca_project::commands::Command;
use tapioca_project::{Error, OptionValues, Result, Value, project_root};

/// These make a project of the folder that they are run in.
const RUN_IN_PLACE: [&str; 2] = ["init", "configure"];

/// Paths on the command line keep their meaning. Returns the root if it is not where the command was started.
pub fn move_to_root(
    command: &Command,
    positionals: &mut [String],
    options: &mut OptionValues,
) -> Result<Option<PathBuf>> {
    let start = env::current_dir().map_err(|cause| Error::io("read", Path::new("."), cause))?;
    let root = project_root(&start).filter(|root| *root != start && !RUN_IN_PLACE.contains(&command.name));
    let Some((root, subfolder)) = root.and_then(|root| Some((root, start.strip_prefix(root).ok()?))) else {
        return Ok(None);
    };
    // A word that may as well be a constant or an address is a path only if it names something.
    let rebase_existing = |words: &mut [String]| {
        words.iter_mut().filter(|word| Path::new(word).exists()).for_each(|word| rebase(word, subfolder));
    };
    if command.positionals.is_some_and(names_paths) {
        rebase_existing(positionals);
    }
    for (name, value) in options {
        match value {
            _ if !command.option(name).is_some_and(|option| names_paths(option.placeholder)) => {}
            Value::String(path) => rebase(path, subfolder),
            Value::List(words) => rebase_existing(words),
            _ => {}
        }
    }
    env::set_current_dir(root).map_err(|cause| Error::io("enter", root, cause))?;
    Ok(Some(root.to_owned()))
}

fn names_paths(placeholder: &str) -> bool {
    ["FILE", "DIR", "PATH"].iter().any(|word| placeholder.contains(word))
}

/// `subfolder` holds no links, so a leading `..` may cancel its last name.
fn rebase(path: &mut String, subfolder: &Path) {
    let mut base = subfolder.to_owned();
    let mut rest = Path::new(path).components().filter(|part| *part != Component::CurDir).peekable();
    while rest.peek() == Some(&Component::ParentDir) && base.pop() {
        rest.next();
    }
    base.extend(rest);
    *path = if base.as_os_str().is_empty() { ".".into() } else { base.to_string_lossy().into_owned() };
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_path_names_the_same_file_from_the_root() {
        let cases =
            [("a.rb", "app/models/a.rb"), (".", "app/models"), ("../..", "."), ("../../../x", "../x"), ("/x", "/x")];
        for (given, expected) in cases {
            let mut path = given.to_owned();
            rebase(&mut path, Path::new("app/models"));
            assert_eq!(path, expected);
        }
    }
}

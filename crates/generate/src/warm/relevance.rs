//! Which changes are worth generating for. Paths are from the project's root.

use std::path::Path;

/// Nothing in them is loaded, and a boot itself writes to some.
const IDLE_FOLDERS: [&str; 8] =
    [".git", "coverage", "log", "node_modules", "public", "storage", "tmp", "vendor/bundle"];
const TEST_FOLDERS: [&str; 3] = ["features", "spec", "test"];
const EXTENSIONS: [&str; 5] = ["rb", "yml", "yaml", "sql", "gemspec"];

pub(super) fn may_affect_dsl_rbis(path: &Path) -> bool {
    let has_part = |name: &str| path.iter().any(|part| part == name);
    // Fixtures get methods, and an engine keeps its application among its tests.
    let is_test = is_within(path, &TEST_FOLDERS) && !has_part("fixtures") && !has_part("dummy");
    let is_read = match path.extension() {
        Some(extension) => EXTENSIONS.iter().any(|known| extension == *known),
        // A folder that is removed is told of by its name alone.
        None => is_within(path, &["app", "lib"]),
    };
    // Emacs locks `post.rb` with `.#post.rb`, at the first keystroke.
    let is_lock = path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b".#"));
    is_read && !is_lock && !is_test && !is_within(path, &IDLE_FOLDERS)
}

/// Whether it is worth asking the application for the file's constants. `path` may also be absolute.
pub(super) fn may_define_constants(root: &Path, path: &Path) -> bool {
    let path = path.strip_prefix(root).unwrap_or(path);
    path.extension().is_some_and(|extension| extension == "rb") && !is_within(path, &["config", "db", "sorbet"])
}

fn is_within(path: &Path, folders: &[&str]) -> bool {
    folders.iter().any(|folder| path.starts_with(folder))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn tests_views_and_generated_files_are_passed_over() {
        let affects = |path| may_affect_dsl_rbis(Path::new(path));
        let loaded = "app/models/tmp/a.rb app/jobs db/structure.sql sorbet/tapioca/config.yml test/fixtures/posts.yml";
        assert!(loaded.split(' ').all(affects));
        let idle = "test/models/post_test.rb app/views/a.erb sorbet/rbi/dsl/post.rbi tmp/a.rb README.md app/.#a.rb";
        assert!(!idle.split(' ').any(affects));
    }
}

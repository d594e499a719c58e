//! Unified diffs that `patch -p1` and `git apply` accept.

use similar::TextDiff;

/// The change to one file, where `None` is a file that does not exist. Empty when nothing changes; otherwise it ends
/// with a newline.
pub fn unified_diff(path: &str, old: Option<&str>, new: Option<&str>) -> String {
    // Without the tab, `patch` ends a name at its first space.
    let tab = if path.contains(' ') { "\t" } else { "" };
    let label = |side, text: Option<&str>| text.map_or("/dev/null".to_owned(), |_| format!("{side}/{path}{tab}"));
    let diff = TextDiff::from_lines(old.unwrap_or_default(), new.unwrap_or_default());
    diff.unified_diff().header(&label("a", old), &label("b", new)).to_string()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn shows_changed_and_removed_files() {
        assert_eq!(unified_diff("a.rb", Some("x\n"), Some("x\n")), "");
        assert_eq!(
            unified_diff("a b.rb", Some("x\r\ny\r\n"), Some("x\r\n")),
            "--- a/a b.rb\t\n+++ b/a b.rb\t\n@@ -1,2 +1 @@\n x\r\n-y\r\n"
        );
        assert_eq!(
            unified_diff("a.rb", Some("x"), None),
            "--- a/a.rb\n+++ /dev/null\n@@ -1 +0,0 @@\n-x\n\\ No newline at end of file\n"
        );
    }
}

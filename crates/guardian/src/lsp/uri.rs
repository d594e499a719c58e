//! `file:` URIs. They are kept as strings, since servers differ in what they escape.

use std::ffi::OsString;
use std::os::unix::ffi::{OsStrExt, OsStringExt};
use std::path::{Path, PathBuf};

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, percent_encode};

const ESCAPED: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'/').remove(b'-').remove(b'.').remove(b'_').remove(b'~').remove(b'@');

/// `path` is absolute.
pub fn of_path(path: &Path) -> String {
    format!("file://{}", percent_encode(path.as_os_str().as_bytes(), ESCAPED))
}

/// `None` for anything but a file of this machine.
pub fn to_path(uri: &str) -> Option<PathBuf> {
    let rest = uri.strip_prefix("file:")?;
    let path = rest.strip_prefix("//").map_or(rest, |rest| rest.strip_prefix("localhost").unwrap_or(rest));
    path.starts_with('/').then(|| OsString::from_vec(percent_decode_str(path).collect()).into())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_path_comes_back_however_it_is_escaped() {
        let path = Path::new("/my café/a@1#.rb");
        assert_eq!(of_path(path), "file:///my%20caf%C3%A9/a@1%23.rb");
        for uri in [&of_path(path), "file:/my café/a%401%23.rb", "file://localhost/my%20café/a@1#.rb"] {
            assert_eq!(to_path(uri).as_deref(), Some(path));
        }
        assert_eq!(to_path("https://example.test/a.rbi"), None);
        assert_eq!(to_path("file://elsewhere/a.rb"), None);
    }
}

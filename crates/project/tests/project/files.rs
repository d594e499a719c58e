#![cfg(unix)]

use std::fs;
use std::os::unix::fs::{PermissionsExt, symlink};

use tapioca_project::files::{self, Written};
use tapioca_project::sorbet_config;

use crate::folder_with;

#[test]
fn write_reports_what_it_did_and_keeps_modes_and_links() {
    let folder = folder_with(&[]);
    let (link, target) = (folder.path().join("link.rbi"), folder.path().join("deep/target.rbi"));
    symlink("deep/target.rbi", &link).unwrap();
    assert_eq!(files::write(&link, "one").unwrap(), Written::Created);
    fs::set_permissions(&target, fs::Permissions::from_mode(0o640)).unwrap();
    assert_eq!(files::write(&link, "one").unwrap(), Written::Identical);
    assert_eq!(files::write(&link, "two").unwrap(), Written::Overwritten);
    assert!(link.is_symlink());
    assert_eq!(fs::read_to_string(&target).unwrap(), "two");
    assert_eq!(target.metadata().unwrap().permissions().mode() & 0o777, 0o640);
    assert_eq!(fs::read_dir(folder.path().join("deep")).unwrap().count(), 1);
    assert!(files::remove(&link).unwrap() && !files::remove(&link).unwrap() && target.exists());
}

#[test]
fn a_file_in_place_of_a_folder_is_explained() {
    let folder = folder_with(&[("gems", "")]);
    let message = files::write(&folder.path().join("gems/a.rbi"), "").unwrap_err().to_string();
    assert!(message.contains("gems/a.rbi") && message.contains("move it away"), "{message}");
    let message = files::list(&folder.path().join("gems"), "rbi").unwrap_err().to_string();
    assert!(message.contains("move it away"), "{message}");
}

#[test]
fn listing_is_sorted_literal_and_survives_bad_links() {
    let folder = folder_with(&[("[a]*/z.rbi", ""), ("[a]*/b/c.rbi", ""), ("[a]*/b/d.rb", ""), ("[a]*/._z.rbi", "")]);
    let root = folder.path().join("[a]*");
    for (target, link) in [("..", "b/up"), ("nowhere", "gone.rbi"), ("self.rbi", "self.rbi")] {
        symlink(target, root.join(link)).unwrap();
    }
    assert_eq!(files::list_recursively(&root, "rbi").unwrap(), [root.join("b/c.rbi"), root.join("z.rbi")]);
    assert_eq!(files::list(&root, "rbi").unwrap(), [root.join("z.rbi")]);
    assert!(files::list(&root.join("missing"), "rbi").unwrap().is_empty());
}

#[test]
fn gitattributes_are_created_once_and_only_in_an_existing_folder() {
    let folder = folder_with(&[]);
    files::create_gitattributes(&folder.path().join("missing"), "first").unwrap();
    files::create_gitattributes(folder.path(), "first").unwrap();
    files::create_gitattributes(folder.path(), "second").unwrap();
    assert_eq!(fs::read_to_string(folder.path().join(".gitattributes")).unwrap(), "first\n");
    assert!(!folder.path().join("missing").exists());
}

#[test]
fn a_line_is_appended_once_in_the_files_own_line_ending() {
    let folder = folder_with(&[("config", "--dir\r\n.")]);
    for (name, expected) in [("config", "--dir\r\n.\r\n--quiet\r\n"), ("new/config", "--quiet\n")] {
        let path = folder.path().join(name);
        assert!(sorbet_config::append_line(&path, "--quiet").unwrap());
        assert!(!sorbet_config::append_line(&path, "--quiet").unwrap());
        assert_eq!(fs::read_to_string(path).unwrap(), expected);
    }
}

#[test]
fn an_input_beyond_the_size_limit_is_refused() {
    let folder = folder_with(&[]);
    let path = folder.path().join("huge.rb");
    fs::File::create(&path).unwrap().set_len((128 << 20) + 1).unwrap();
    assert_eq!(files::read(&path).unwrap_err().to_string(), "it is larger than 128 MiB");
    assert_eq!(files::read_stream(std::io::repeat(0)).unwrap_err().to_string(), "it is larger than 128 MiB");
}

#[test]
fn inclusions_that_multiply_are_refused() {
    let folder = folder_with(&[("sorbet/config", "@0\n"), ("40", ".\n")]);
    for n in 0..40 {
        fs::write(folder.path().join(n.to_string()), format!("@{0}\n@{0}\n", n + 1)).unwrap();
    }
    let message = sorbet_config::SorbetConfig::read(folder.path()).unwrap_err().to_string();
    assert!(message.contains("more than 100 `@` lines"), "{message}");
}

//! What the Ruby API for DSL compilers needs of the executable, outside a run of `dsl`.

pub mod service;

use std::path::Path;

use tapioca_project::{Bundle, Settings, files};

use crate::{Error, FileStatus, Reporter, Result};

/// The gem whose own RBI declares the same names, the file's name and its text.
macro_rules! rbi {
    ($gem:literal, $part:literal) => {
        (
            $gem,
            concat!($gem, "_", $part, ".rbi"),
            include_str!(concat!("../../../../sorbet/api/", $gem, "_", $part, ".rbi")),
        )
    };
}

const RBIS: [(&str, &str, &str); 6] = [
    rbi!("rbi", "members"),
    rbi!("rbi", "methods"),
    rbi!("rbi", "trees"),
    rbi!("tapioca", "compiler"),
    rbi!("tapioca", "helpers"),
    rbi!("tapioca", "test_helpers"),
];

/// `api-path`
pub fn print_load_path(reporter: &dyn Reporter) -> Result<()> {
    reporter.say(&tapioca_host::cached_runtime()?.display().to_string());
    Ok(())
}

/// `api-rbi`
pub fn write_rbis(settings: &Settings, reporter: &dyn Reporter) -> Result<()> {
    let outdir = settings.string("outdir").ok_or_else(|| Error::new("`--outdir` needs a folder. Name one."))?;
    let lockfile = Bundle::find(Path::new("."))?.read_lockfile()?;
    for (gem, name, text) in RBIS {
        let path = Path::new(outdir).join(name);
        if lockfile.specs.iter().all(|spec| spec.name != gem) {
            reporter.file_status(files::write(&path, text)?.into(), &path);
            continue;
        }
        if is_ours(&path, text) && files::remove(&path)? {
            reporter.file_status(FileStatus::Remove, &path);
        }
        reporter.say(&format!("Left out {name}: the bundle has the `{gem}` gem, whose RBI declares the same names."));
    }
    Ok(())
}

/// Every version of an RBI starts with the same sigil and notice.
fn is_ours(path: &Path, text: &str) -> bool {
    const NOTICE_LINES: usize = 3;
    tapioca_project::text::read(path)
        .is_ok_and(|old| old.lines().take(NOTICE_LINES).eq(text.lines().take(NOTICE_LINES)))
}

#[cfg(test)]
mod tests {
    use tapioca_rbi::{Kind, Node};

    use super::*;

    fn assert_sigs_fit(nodes: &[Node]) {
        for node in nodes {
            assert_sigs_fit(node.body().unwrap_or_default());
            let Kind::Method(method) = &node.kind else { continue };
            let [sig] = method.sigs.as_slice() else { panic!("`{}` needs one sig", method.name) };
            let typed: Vec<_> = sig.params.iter().map(|param| param.name.as_str()).collect();
            let declared: Vec<_> = method.params.iter().map(|param| param.sig_name()).collect();
            assert_eq!(typed, declared, "{}", method.name);
        }
    }

    #[test]
    fn every_method_of_the_api_has_a_sig_that_fits() {
        for (_, name, text) in RBIS {
            let file = tapioca_rbi::parse(text).unwrap();
            assert!(!file.body.is_empty(), "{name}");
            assert_sigs_fit(&file.body);
        }
    }
}

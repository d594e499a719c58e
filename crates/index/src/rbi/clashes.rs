//! The redefinitions that Sorbet rejects and that Tapioca repairs.

use std::path::PathBuf;

use super::{Payload, RbiOutline, redefined_methods, redefined_superclasses};
use crate::sigil::Sigil;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Clashes {
    /// The files that Sorbet names in an error 4010 (a method redefined with other parameters), sorted bytewise.
    /// Payload files are left out.
    pub files: Vec<PathBuf>,
    /// The built-in classes that are given another superclass, in reading order. Each needs
    /// `--suppress-payload-superclass-redefinition-for`.
    pub redefined_superclasses: Vec<String>,
}

/// `files` must be in the order that Sorbet reads them, since errors are raised at the later definition.
pub fn find_clashes(payload: Option<&Payload>, files: &[RbiOutline]) -> Clashes {
    let payload = payload.map(Payload::files).unwrap_or_default();
    let files: Vec<&RbiOutline> = files.iter().filter(|file| file.sigil != Some(Sigil::Ignore)).collect();
    let (files, redefined_superclasses) =
        rayon::join(|| redefined_methods::find(payload, &files), || redefined_superclasses::find(payload, &files));
    Clashes { files, redefined_superclasses }
}

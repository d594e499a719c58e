use std::sync::OnceLock;

use tapioca_cache::{Cache, Digest};
use tapioca_index::Payload;
use tapioca_project::files;

use super::{BuiltIns, of_sorbet};
use crate::sorbet::Sorbet;
use crate::{Reporter, Result};

/// Sorbet's own definitions, if it is there. They are parsed only when needed, which a cached run spares.
#[derive(Default)]
pub(crate) struct LazyPayload {
    built_ins: Option<BuiltIns>,
    parsed: OnceLock<Option<Payload>>,
}

impl LazyPayload {
    pub(crate) fn find(sorbet: Option<Sorbet>, reporter: &dyn Reporter) -> Result<Self> {
        Ok(Self { built_ins: of_sorbet(|| sorbet, reporter)?, parsed: OnceLock::new() })
    }

    pub(crate) fn is_missing(&self) -> bool {
        self.built_ins.is_none()
    }

    pub(crate) fn get(&self) -> Result<Option<&Payload>> {
        if self.parsed.get().is_none() {
            _ = self.parsed.set(self.built_ins.as_ref().map(|it| Payload::load(&it.folder)).transpose()?);
        }
        Ok(self.parsed.get().and_then(Option::as_ref))
    }

    /// `None` if a file cannot be read.
    pub(crate) fn digest(&self, cache: &Cache) -> Option<Digest> {
        let Some(BuiltIns { folder, .. }) = &self.built_ins else { return Some(Digest::of("")) };
        let describe = |path: &std::path::PathBuf| {
            Some(format!("{} {}", cache.digest_of(path)?, path.strip_prefix(folder).ok()?.display()))
        };
        let files = files::list_recursively(folder, "rbi").ok()?;
        Some(Digest::of_parts(files.iter().map(describe).collect::<Option<Vec<_>>>()?))
    }
}

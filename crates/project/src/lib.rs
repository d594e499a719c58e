//! A Ruby project's lockfile, configuration and files.

mod bundle;
pub mod commands;
mod config;
mod error;
mod expected_gems;
pub mod files;
mod gem_version;
mod root;
pub mod scratch;
mod settings;
pub mod sorbet_config;
pub mod spelling;
pub mod text;
mod yaml;

pub use bundle::{Bundle, Dependency, LockedGems, Lockfile, Platform, Source, Spec};
pub use error::{ConfigMistake, Error, Result};
pub use expected_gems::{ExpectedGems, Gem, GemGraph, SKIPPED_GEMS, is_skipped};
pub use files::cache_dir;
pub use gem_version::{GemRequirement, GemVersion, MalformedVersion};
pub use root::project_root;
pub use settings::{OptionValues, Settings, Value};

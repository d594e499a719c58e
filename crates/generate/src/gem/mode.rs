use tapioca_project::Settings;

use crate::{Error, Result};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Mode<'a> {
    /// Generate the gems whose RBI is missing or of another version.
    Sync,
    All,
    Named(&'a [String]),
    /// Compare file names, and write nothing.
    Verify,
    /// Compare contents too.
    VerifyContent,
}

impl<'a> Mode<'a> {
    /// Also refuses the options that make no sense, before any work is done.
    pub(super) fn new(names: &'a [String], settings: &Settings) -> Result<Self> {
        let is_negative = |option: &&str| settings.number(option).is_some_and(|number| number < 0.0);
        if let Some(option) = ["workers", "load-timeout", "rbi-max-line-length"].into_iter().find(is_negative) {
            return Err(Error::new(format!("Option '--{option}' must not be negative")));
        }
        let refuse = |message: &str| Err(Error::new(message));
        match (settings.flag("all"), settings.flag("verify"), names) {
            (true, true, _) => refuse("Options '--all' and '--verify' are mutually exclusive"),
            (_, false, _) if settings.flag("content") => refuse("Option '--content' must be provided with '--verify'"),
            (_, _, []) if settings.flag("include-dependencies") => {
                refuse("Option '--include-dependencies' must be provided with gems")
            }
            (true, _, []) => Ok(Self::All),
            (_, true, []) if settings.flag("content") => Ok(Self::VerifyContent),
            (_, true, []) => Ok(Self::Verify),
            (_, _, []) => Ok(Self::Sync),
            (true, _, _) => refuse("Option '--all' must be provided without any other arguments"),
            (_, true, _) => refuse("Option '--verify' must be provided without any other arguments"),
            _ => Ok(Self::Named(names)),
        }
    }
}

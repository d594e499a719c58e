//! What cases need and this machine lacks.

use std::collections::BTreeSet;
use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::sandbox::without_outside_settings;

pub struct UnmetNeeds(BTreeSet<String>);

impl UnmetNeeds {
    /// RubyGems is the judge of versions, and is asked once for the whole suite.
    pub fn among<'a>(needs: impl Iterator<Item = &'a String>) -> Result<Self> {
        let output = without_outside_settings(&mut Command::new("ruby"))
            .args(["-e", include_str!("unmet_needs.rb"), "--"])
            .args(needs.collect::<BTreeSet<_>>())
            .output()
            .context("the end-to-end tests need `ruby`, which bin/setup installs")?;
        ensure!(output.status.success(), "cannot judge the cases' needs: {}", String::from_utf8_lossy(&output.stderr));
        Ok(Self(String::from_utf8(output.stdout)?.lines().map(str::to_owned).collect()))
    }

    /// Why a case with these needs cannot run, if it cannot.
    pub fn reason(&self, needs: &[String]) -> Option<String> {
        let unmet: Vec<_> = needs.iter().filter(|need| self.0.contains(*need)).map(String::as_str).collect();
        (!unmet.is_empty()).then(|| format!("needs {}", unmet.join(" and ")))
    }
}

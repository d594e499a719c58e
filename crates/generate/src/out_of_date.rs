//! The report of a failed `--verify`.

use std::path::PathBuf;

#[derive(Debug, Default)]
pub(crate) struct OutOfDate {
    pub added: Vec<PathBuf>,
    pub changed: Vec<PathBuf>,
    pub removed: Vec<PathBuf>,
}

impl OutOfDate {
    pub(crate) fn is_empty(&self) -> bool {
        self.added.is_empty() && self.changed.is_empty() && self.removed.is_empty()
    }

    /// `advice` holds further lines for the first paragraph.
    pub(crate) fn report(&self, command: &str, advice: &[&str]) -> String {
        let mut lines = vec![
            "RBI files are out-of-date. In your development environment, please run:".to_owned(),
            format!("  `bin/tapioca {command}`"),
            "Once it is complete, be sure to commit and push any changes".to_owned(),
        ];
        lines.extend(advice.iter().map(|&line| line.to_owned()));
        lines.push("\nReason:".to_owned());
        for (change, paths) in [("added", &self.added), ("changed", &self.changed), ("removed", &self.removed)] {
            if !paths.is_empty() {
                let mut entries: Vec<_> = paths.iter().map(|path| format!("  - {}", path.display())).collect();
                entries.sort();
                lines.push(format!("  File(s) {change}:"));
                lines.append(&mut entries);
            }
        }
        lines.join("\n")
    }
}

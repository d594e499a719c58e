//! RubyGems platforms: which build of a gem runs on which machine.

use std::env::consts::{ARCH, OS};
use std::fs::File;
use std::io::Read;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Platform {
    /// `None` stands for any.
    cpu: Option<String>,
    os: String,
    /// The C library, such as `gnu`, `musl` or `ucrt`.
    libc: Option<String>,
}

impl Platform {
    pub fn current() -> Self {
        match OS {
            "macos" => Self::parse(&format!("{ARCH}-darwin")),
            "windows" => Self::parse(&format!("{ARCH}-mingw-ucrt")),
            "linux" => Self::parse(&format!("{ARCH}-linux-{}", if system_uses_musl() { "musl" } else { "gnu" })),
            os => Self::parse(&format!("{ARCH}-{os}")),
        }
    }

    /// Reads a name such as `x86_64-linux-musl`, `arm64-darwin-23` or `java`. An OS version is dropped.
    pub fn parse(name: &str) -> Self {
        let mut parts = name.splitn(3, '-');
        let first = parts.next().unwrap_or_default();
        let Some(os) = parts.next() else { return Self { cpu: None, os: first.into(), libc: None } };
        let cpu = match first {
            "universal" => None,
            "arm64" => Some("aarch64"),
            "x64" | "amd64" => Some("x86_64"),
            "i386" | "i486" | "i586" | "i686" => Some("x86"),
            arm if arm.starts_with("armv") => Some("arm"),
            other => Some(other),
        };
        let libc = parts.next().filter(|part| !part.starts_with(|c: char| c.is_ascii_digit()));
        let libc =
            libc.map(|libc| libc.trim_end_matches("hf").trim_end_matches("eabi")).filter(|libc| !libc.is_empty());
        Self { cpu: cpu.map(String::from), os: os.into(), libc: libc.map(String::from) }
    }

    pub(super) fn is_windows(&self) -> bool {
        self.os.starts_with("mingw") || self.os.starts_with("mswin")
    }

    /// How far a gem's build is from the ideal one for this machine; `None` when it does not run here.
    /// A build without a platform is plain Ruby, the last resort.
    pub(super) fn distance(&self, build: Option<&str>) -> Option<u8> {
        let Some(build) = build.map(Self::parse) else { return Some(u8::MAX) };
        let gap = |wanted: &Option<String>, built: &Option<String>| match built {
            _ if built == wanted => Some(0),
            None => Some(1),
            Some(_) => None,
        };
        (build.os == self.os).then_some(gap(&self.cpu, &build.cpu)? + 2 * gap(&self.libc, &build.libc)?)
    }
}

/// Asks the system's shell for its loader, since a static build of ours says nothing about the system.
fn system_uses_musl() -> bool {
    let mut header = Vec::new();
    let was_read = File::open("/bin/sh").and_then(|shell| shell.take(4096).read_to_end(&mut header)).is_ok();
    was_read && header.windows(7).any(|window| window == b"ld-musl")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_most_specific_build_that_runs_is_nearest() {
        let builds =
            ["x86_64-linux", "x86_64-linux-musl", "arm64-darwin", "universal-darwin-20", "x64-mingw32", "java"];
        let best = |machine| {
            let machine = Platform::parse(machine);
            let builds = builds.map(Some).into_iter().chain([None]);
            builds.filter_map(|build| Some((machine.distance(build)?, build))).min().unwrap().1
        };
        assert_eq!(best("x86_64-linux-gnu"), Some("x86_64-linux"));
        assert_eq!(best("x86_64-linux-musl"), Some("x86_64-linux-musl"));
        assert_eq!(best("aarch64-darwin"), Some("arm64-darwin"));
        assert_eq!(best("x86_64-darwin-23"), Some("universal-darwin-20"));
        assert_eq!(best("aarch64-linux-gnu"), None);
        assert_eq!(best("x64-mingw-ucrt"), None);
    }
}

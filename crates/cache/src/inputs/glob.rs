//! Ruby's globs. Where Ruby's rules are subtle these match more than it does, which can only cause a miss.

use std::path::{Path, PathBuf};

use super::survey::Survey;

const MOST_ALTERNATIVES: usize = 100_000;

/// The patterns that the braces stand for. `None` if they are too many.
pub(super) fn expand_braces(pattern: &str) -> Option<Vec<String>> {
    let (mut pending, mut patterns) = (vec![pattern.to_owned()], Vec::new());
    while let Some(pattern) = pending.pop() {
        match first_braces(&pattern).as_deref() {
            Some(marks @ [open, .., close]) => {
                let choices = marks.windows(2).map(|pair| &pattern[pair[0] + 1..pair[1]]);
                pending.extend(choices.map(|choice| [&pattern[..*open], choice, &pattern[close + 1..]].concat()));
            }
            _ => patterns.push(pattern),
        }
        if pending.len() + patterns.len() > MOST_ALTERNATIVES {
            return None;
        }
    }
    Some(patterns)
}

/// The positions of the first opening brace, of its own commas, and of its closing brace.
fn first_braces(pattern: &str) -> Option<Vec<usize>> {
    let (mut marks, mut depth) = (Vec::new(), 0);
    let mut bytes = pattern.bytes().enumerate();
    while let Some((at, byte)) = bytes.next() {
        match (byte, depth) {
            (b'\\', _) => _ = bytes.next(),
            (b'{', 0) | (b',', 1) => {
                marks.push(at);
                depth = 1;
            }
            (b'}', 1) => return Some([marks, vec![at]].concat()),
            (b'{', _) => depth += 1,
            (b'}', 2..) => depth -= 1,
            _ => {}
        }
    }
    None
}

/// The folder that a pattern without braces starts in, and the rest of it.
pub(super) fn split(base: &Path, pattern: &str) -> (PathBuf, String) {
    let mut folder = if pattern.starts_with('/') { PathBuf::from("/") } else { base.to_owned() };
    let mut segments = pattern.split('/').filter(|segment| !["", "."].contains(segment)).peekable();
    while let Some(name) = segments.peek().and_then(|segment| literal(segment)) {
        folder.push(name);
        segments.next();
    }
    let rest: Vec<_> = segments.collect();
    // `**` goes down only when a slash follows it.
    let ending = if rest.last() == Some(&"**") && pattern.ends_with(['/', '.']) { "/*" } else { "" };
    (folder, rest.join("/") + ending)
}

/// What matches the rest of a pattern, relative to `folder`. With `hidden`, wildcards match a leading dot.
pub(super) fn matches(survey: &Survey, folder: &Path, pattern: &str, hidden: bool) -> Vec<PathBuf> {
    let segments: Vec<_> = pattern.split('/').collect();
    let (mut found, mut pending) = (Vec::new(), vec![(PathBuf::new(), segments.as_slice(), true)]);
    while let Some((path, segments, may_descend)) = pending.pop() {
        let Some((&segment, rest)) = segments.split_first() else {
            found.push(path);
            continue;
        };
        if let Some(name) = literal(segment) {
            if folder.join(&path).join(&name).symlink_metadata().is_ok() {
                pending.push((path.join(name), rest, true));
            }
            continue;
        }
        let listing = survey.listing(&folder.join(&path));
        let shows_hidden = hidden || segment.starts_with(['.', '\\']);
        let entries = listing.iter().filter(|entry| shows_hidden || !entry.name.as_encoded_bytes().starts_with(b"."));
        if segment == "**" && !rest.is_empty() {
            let folders = entries.filter(|entry| may_descend && !entry.is_file);
            pending.extend(folders.map(|entry| (path.join(&entry.name), segments, !entry.is_link)));
            pending.push((path, rest, true));
        } else {
            let pieces = pieces(segment);
            let fitting = entries.filter(|entry| (rest.is_empty() || !entry.is_file) && fits(&pieces, &entry.folded));
            pending.extend(fitting.map(|entry| (path.join(&entry.name), rest, true)));
            // Ruby lists the folder itself too.
            if shows_hidden && !rest.is_empty() && fits(&pieces, ".") {
                pending.push((path, rest, true));
            }
        }
    }
    found.sort_by(|a, b| a.as_os_str().cmp(b.as_os_str()));
    found.dedup();
    found
}

fn literal(segment: &str) -> Option<String> {
    let (mut name, mut characters) = (String::new(), segment.chars());
    while let Some(character) = characters.next() {
        match character {
            '*' | '?' | '[' => return None,
            '\\' => name.extend(characters.next()),
            _ => name.push(character),
        }
    }
    Some(name)
}

/// The runs of plain ASCII. Anything may stand between two of them.
fn pieces(segment: &str) -> Vec<String> {
    let plain = match segment.find(['[', '\\']) {
        Some(start) => {
            let tail = segment.rfind([']', '\\']).filter(|&end| end >= start).map_or("", |end| &segment[end + 1..]);
            format!("{}*{tail}", &segment[..start])
        }
        None => segment.to_owned(),
    };
    plain.to_ascii_lowercase().split(|c: char| c == '*' || c == '?' || !c.is_ascii()).map(String::from).collect()
}

fn fits(pieces: &[String], folded: &str) -> bool {
    let [first, middle @ .., last] = pieces else { return true };
    let inner = folded.strip_prefix(first.as_str()).and_then(|name| name.strip_suffix(last.as_str()));
    let after = |name: &'_ str, piece: &String| name.find(piece.as_str()).map(|at| at + piece.len());
    inner.is_some_and(|inner| middle.iter().try_fold(0, |at, piece| Some(at + after(&inner[at..], piece)?)).is_some())
}

#[cfg(test)]
mod tests {
    use std::fs;
    use std::process::Command;

    use super::*;
    use crate::stamps::Stamps;

    fn ours(root: &Path, pattern: &str, hidden: bool) -> Vec<PathBuf> {
        let stamps = Stamps::default();
        let survey = Survey::new(root, &stamps, None);
        let of_one = |pattern: String| match split(root, &pattern) {
            (path, rest) if rest.is_empty() => vec![path],
            (folder, rest) => matches(&survey, &folder, &rest, hidden).iter().map(|it| folder.join(it)).collect(),
        };
        expand_braces(pattern).unwrap().into_iter().flat_map(of_one).collect()
    }

    #[test]
    fn random_patterns_match_all_that_they_do_in_ruby() {
        let folder = tempfile::tempdir().unwrap();
        let root = folder.path();
        for file in ["a.rb", "ab.yml", ".a.rb", "a/b.rb", "a/a/é.rb", "a/.b/a.rb", "b/[a].rb", "b/a,b/B.rb", "b/*"] {
            fs::create_dir_all(root.join(file).parent().unwrap()).unwrap();
            fs::write(root.join(file), "").unwrap();
        }
        std::os::unix::fs::symlink("../b", root.join("a/link")).unwrap();
        let parts = [
            "*",
            "*",
            "**/",
            "**/",
            "**",
            "/",
            "a",
            "b",
            ".rb",
            "?",
            "[ab]",
            "[^a]",
            "{a,b}",
            "{,*/}",
            "{a,{b,.b}}/",
            "\\[a\\]",
            "\\*",
            "é",
            "link/",
            ".*",
            "a\\,b/",
        ];
        let mut random = fastrand::Rng::with_seed(8);
        let mut pattern = || (0..random.usize(1..5)).map(|_| parts[random.usize(..parts.len())]).collect::<String>();
        let patterns: Vec<_> = (0..1500).map(|_| format!("./{}", pattern())).collect();
        let script = r"ARGV.product([0, File::FNM_DOTMATCH]) { |p, f| puts Dir.glob(p, f).join(?\t) }";
        let output = Command::new("ruby").args(["-Ku", "-e", script]).args(&patterns).current_dir(root).output();
        let (output, mut compared) = (String::from_utf8(output.unwrap().stdout).unwrap(), 0);
        for (index, line) in output.lines().enumerate() {
            let pattern = &patterns[index / 2];
            let found = ours(root, pattern, index % 2 == 1);
            // A folder that is itself the start of a pattern is watched as that.
            let is_start = |path: &str| path.split('/').any(|name| name == ".") || path.is_empty();
            for path in line.split('\t').map(|path| path.trim_start_matches("./").trim_start_matches('/')) {
                let is_folder_above = pattern.ends_with('/') && root.join(path).is_dir();
                if !is_start(path) && !is_folder_above {
                    assert!(found.contains(&root.join(path)), "{pattern} misses {path}");
                    compared += 1;
                }
            }
        }
        assert!(compared > 1000, "{compared}");
        assert_eq!(ours(root, "**/*.yml", false), [root.join("ab.yml")]);
    }
}

//! `# @version` comments, which tie a definition to versions of its gem.

use tapioca_project::{GemRequirement, GemVersion, MalformedVersion};
use tapioca_rbi::{Comment, File, Kind, Node};

const MARKER: &str = "@version ";

/// Removes the nodes, with all they hold, that are for other versions.
pub(super) fn apply(file: &mut File, version: &GemVersion) {
    // As in Tapioca, a file that is as a whole for other versions is kept as a whole.
    if admits(&file.comments, version) {
        retain(&mut file.body, version);
    }
}

fn retain(body: &mut Vec<Node>, version: &GemVersion) {
    body.retain(|node| admits(&node.comments, version));
    body.iter_mut().filter_map(Node::body_mut).for_each(|members| retain(members, version));
}

/// One comment must hold, and within it every requirement.
fn admits(comments: &[Comment], version: &GemVersion) -> bool {
    let holds = |text| parse(text).is_ok_and(|all| all.iter().all(|one| one.is_satisfied_by(version)));
    marked(comments).next().is_none() || marked(comments).any(holds)
}

/// The first comment that the filter could not read, with its line in `text`, from which `file` was parsed.
pub(super) fn first_mistake(file: &File, text: &str) -> Option<(usize, MalformedVersion)> {
    let (written, mistake) = mistake_in(&file.comments, &file.body)?;
    let is_the_comment = |line: &str| {
        let before = line.trim_end().strip_suffix(written.trim_end()).and_then(|rest| rest.strip_suffix(MARKER));
        before.is_some_and(|before| before.is_empty() || before.trim_end().ends_with('#'))
    };
    Some((text.lines().position(is_the_comment).unwrap_or_default() + 1, mistake))
}

fn mistake_in<'a>(comments: &'a [Comment], body: &'a [Node]) -> Option<(&'a str, MalformedVersion)> {
    marked(comments).find_map(|text| Some((text, parse(text).err()?))).or_else(|| {
        let mut definitions = body.iter().filter(|node| node.kind != Kind::Comments);
        definitions.find_map(|node| mistake_in(&node.comments, node.body().unwrap_or_default()))
    })
}

fn marked(comments: &[Comment]) -> impl Iterator<Item = &str> {
    comments.iter().filter_map(|comment| match comment {
        Comment::Text(text) => text.strip_prefix(MARKER),
        _ => None,
    })
}

fn parse(requirements: &str) -> Result<Vec<GemRequirement>, MalformedVersion> {
    requirements.trim_end_matches(',').split(',').map(str::parse).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn mistake(text: &str) -> Option<String> {
        let (line, mistake) = first_mistake(&tapioca_rbi::parse(text).unwrap(), text)?;
        Some(format!("{line}: {mistake}"))
    }

    #[test]
    fn a_mistake_is_found_on_its_own_line() {
        let text = "# Not @version > 1, 2.x y\nclass A\n  # @version > 1, 2.x y\n  def a; end\nend\n";
        assert_eq!(mistake(text).unwrap(), "3: `2.x y` is not a version requirement");
        assert_eq!(mistake("class A\n  # @version > 1,\n  def a; end\n  # @version of nothing\nend\n"), None);
    }

    #[test]
    fn a_failing_comment_at_the_top_keeps_the_whole_file() {
        let mut file = tapioca_rbi::parse("# @version > 5\n\n# @version > 5\nclass A; end\n").unwrap();
        apply(&mut file, &"1.0".parse().unwrap());
        assert_eq!(file.body.len(), 1);
    }
}

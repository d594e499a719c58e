//! Keeps text that comes from gems, applications and file names from steering whatever shows it.

/// Replaces control characters, except line ends, tabs and the sequences that set a colour or a weight.
pub fn for_terminal(text: &str) -> String {
    let mut safe = String::with_capacity(text.len());
    let mut is_styled = false;
    for (index, char) in text.char_indices() {
        let rest = &text[index + char.len_utf8()..];
        match char {
            '\r' if rest.starts_with('\n') || rest.is_empty() => {}
            '\x1b' if sets_visible_style(rest) => {
                is_styled = !rest.starts_with("[0m");
                safe.push(char);
            }
            '\n' | '\t' => safe.push(char),
            _ => safe.push(if char.is_control() { char::REPLACEMENT_CHARACTER } else { char }),
        }
    }
    if is_styled { safe + "\x1b[0m" } else { safe }
}

/// Reset, bold, underline and the basic colours but black. Others can hide text.
fn sets_visible_style(after_escape: &str) -> bool {
    let Some(rest) = after_escape.strip_prefix('[') else { return false };
    let (codes, end) = rest.split_at(rest.find(|c: char| !c.is_ascii_digit() && c != ';').unwrap_or(rest.len()));
    let is_visible =
        |code: &str| code.is_empty() || matches!(code.parse(), Ok(0..=4 | 22 | 24 | 31..=37 | 39 | 90..=97));
    end.starts_with('m') && codes.split(';').all(is_visible)
}

/// Breaks up what a CI runner would obey: `::error::` at the start of a line, and `##[error]` anywhere.
/// A constant such as `::Post` is left alone.
pub fn for_ci_log(text: &str) -> String {
    const COMMANDS: [&str; 16] = [
        "add-mask",
        "add-matcher",
        "add-path",
        "debug",
        "echo",
        "endgroup",
        "error",
        "group",
        "internal-set-repo-path",
        "notice",
        "remove-matcher",
        "save-state",
        "set-env",
        "set-output",
        "stop-commands",
        "warning",
    ];
    let is_command = |line: &str| {
        let Some((command, _)) = line.trim_start().strip_prefix("::").and_then(|rest| rest.split_once("::")) else {
            return false;
        };
        COMMANDS.iter().any(|known| known.eq_ignore_ascii_case(command.split(' ').next().unwrap_or_default()))
    };
    let defuse = |line: &str| if is_command(line) { line.replacen("::", ": :", 1) } else { line.to_owned() };
    text.split_inclusive('\n').map(defuse).collect::<String>().replace("##[", "## [").replace("##vso[", "## vso[")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_colours_reach_the_terminal_and_they_end_with_the_text() {
        assert_eq!(for_terminal("\x1b[1m\x1b[31ma\x1b[0m\tb\r\nthé"), "\x1b[1m\x1b[31ma\x1b[0m\tb\nthé");
        assert_eq!(for_terminal("\x1b[32ma"), "\x1b[32ma\x1b[0m");
        for attack in ["\x1b[2J", "\x1b]0;title\x07", "\x1b[8m", "\x1b[1;8m", "a\rb", "\u{9b}2J", "\x08", "\x1b"] {
            assert!(!for_terminal(attack).contains(char::is_control), "{attack:?}");
        }
    }

    #[test]
    fn no_line_is_a_workflow_command() {
        assert_eq!(for_ci_log("a\n  ::error file=a::b\n::Add-Mask::c"), "a\n  : :error file=a::b\n: :Add-Mask::c");
        assert_eq!(for_ci_log("a ##[error]b"), "a ## [error]b");
        assert_eq!(for_ci_log("::Post::Draft\n::Error\nsee ::error::"), "::Post::Draft\n::Error\nsee ::error::");
    }
}

//! Where Ruby has more than Sorbet's built-in definitions say.

use super::*;
use crate::Origin;

const UNLISTED: &str = include_str!("unlisted_methods.txt");

/// The methods that take more arguments than are declared.
const UNDERSTATED: &str =
    "Module#remove_method Module#undef_method String#encode! Time.gm Time.local Time.mktime Time.utc";

/// The keywords that methods take, though none is declared.
const KEYWORDS: [(&str, &str); 7] = [
    ("MatchData#named_captures", "symbolize_names"),
    ("Random::Formatter#alphanumeric", "chars"),
    ("SecureRandom.alphanumeric", "chars"),
    ("String#unpack", "offset"),
    ("String#unpack1", "offset"),
    ("Time.at", "in"),
    ("Time.now", "in"),
];

impl Workspace {
    pub(super) fn has_unlisted_method(&self, owner: Owner, name: Name) -> bool {
        let lines = UNLISTED.lines().filter(|line| !line.starts_with('#')).filter_map(|line| line.split_once(' '));
        let holder = |text: &str| match text.strip_suffix('#') {
            Some(class) => Some(self.find_constant(class)?.instance()),
            None => Some(self.find_constant(text.strip_suffix('.')?)?.singleton()),
        };
        lines
            .filter(|(_, names)| names.split(' ').any(|it| name == it))
            .filter_map(|(text, _)| holder(text))
            .any(|it| self.ancestors(owner).contains(&it))
    }

    pub(super) fn is_understated(&self, method: MethodId, arguments: &[Argument]) -> bool {
        let name = self.method_name(method);
        let is_passed = |keyword: &str| arguments.iter().any(|it| it.kind == ArgumentKind::Keyword(keyword.into()));
        self.origin(method.file) == Origin::BuiltIn
            && (UNDERSTATED.split_whitespace().any(|it| it == name)
                || KEYWORDS.iter().any(|(it, keyword)| *it == name && is_passed(keyword)))
    }
}

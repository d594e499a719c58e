//! Where Ruby has more than Sorbet's built-in definitions say.

use super::*;
use crate::Origin;

const UNLISTED: &str = include_str!("unlisted_methods.txt");

/// The methods that take more arguments than are declared.
const UNDERSTATED: &str =
    "Module#remove_method Module#undef_method String#encode! Time.gm Time.local Time.mktime Time.utc";

/// The methods that take keywords, though none is declared.
const WITH_KEYWORDS: &str = "MatchData#named_captures Random::Formatter#alphanumeric SecureRandom.alphanumeric \
    String#unpack String#unpack1 Time.at Time.now";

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
        let is_in = |list: &str| list.split_whitespace().any(|it| it == self.method_name(method));
        let has_keywords = arguments.iter().any(|it| matches!(it.kind, ArgumentKind::Keyword(_)));
        self.origin(method.file) == Origin::BuiltIn && (is_in(UNDERSTATED) || (has_keywords && is_in(WITH_KEYWORDS)))
    }
}

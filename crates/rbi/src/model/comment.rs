use serde::{Deserialize, Serialize};

/// A comment without its marker. In JSON: `"text"`, `{"rbs": "-> void"}` or `null`.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Comment {
    /// `#: text`
    Rbs(String),
    /// `# text`. Text of several lines prints as several comments.
    #[serde(untagged)]
    Text(String),
    /// An empty line between two blocks of comments.
    #[serde(untagged)]
    Gap,
}

impl From<String> for Comment {
    fn from(text: String) -> Self {
        Self::Text(text)
    }
}

impl From<&str> for Comment {
    fn from(text: &str) -> Self {
        Self::Text(text.to_owned())
    }
}

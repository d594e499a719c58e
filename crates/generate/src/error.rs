pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why a command failed, in the words that the user is to see.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error("{0}")]
    Message(String),

    #[error(transparent)]
    Project(#[from] tapioca_project::Error),

    #[error(transparent)]
    Host(#[from] tapioca_host::Error),
}

impl Error {
    pub fn new(message: impl Into<String>) -> Self {
        Self::Message(message.into())
    }
}

impl From<tapioca_index::ReadError> for Error {
    fn from(error: tapioca_index::ReadError) -> Self {
        tapioca_project::Error::io("read", &error.path, error.source).into()
    }
}

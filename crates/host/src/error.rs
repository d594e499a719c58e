use std::io;
use std::path::PathBuf;

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error("There is no `ruby` on the PATH. Install Ruby 3.1 or later, or activate the project's Ruby.")]
    NoRuby,

    #[error("TAPIOCA_RS_HOST is `{0}`. Set it to `embedded` or `external`, or unset it.")]
    UnknownHost(String),

    #[error(
        "TAPIOCA_RS_HOST asks for the embedded host, but {} is missing or its Ruby library is not installed. \
         Build it again, or set TAPIOCA_RS_HOST=external.",
        .0.display()
    )]
    NoEmbeddedHost(PathBuf),

    #[error("Cannot start {}: {cause}. Check that it can be run from this shell.", program.display())]
    Start { program: PathBuf, cause: io::Error },

    #[error("Cannot unpack the Ruby runtime: {0}. Set TAPIOCA_RS_CACHE_DIR or TMPDIR to a writable folder.")]
    Unpack(String),

    #[error("Cannot keep the Ruby runtime in the cache: {0}\nSet TAPIOCA_RS_CACHE_DIR to a writable folder.")]
    NoCache(String),

    #[error("Cannot fork the Ruby host: {0}.")]
    Fork(io::Error),

    #[error("The work was cancelled.")]
    Cancelled,

    #[error("The Ruby host sent a message that cannot be read: {0}. This is a fault of tapioca-rs; please report it.")]
    Protocol(String),
}

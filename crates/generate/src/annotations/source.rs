//! A repository of annotations: a folder, or the same layout behind a URL.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use reqwest::Url;
use reqwest::header::HeaderValue;
use tapioca_project::{Settings, text};

use super::credentials::{self, Credentials};
use super::http::Http;
use crate::{Error, Reporter, Result};

/// For one file, from any kind of source.
const SIZE_LIMIT_IN_MIB: u64 = 32;

pub(super) enum Source {
    Folder(PathBuf),
    /// `url` holds no user or password.
    Web {
        url: Url,
        authorization: Option<HeaderValue>,
        http: Arc<Http>,
    },
}

pub(super) struct Document {
    /// The path or URL, fit to be printed.
    pub location: String,
    pub text: String,
}

impl Source {
    /// The sources of `--sources` in order, each once.
    pub(super) fn all(settings: &Settings, reporter: &dyn Reporter) -> Result<Vec<Self>> {
        let mut credentials = Credentials::new(settings)?;
        let http = Arc::new(Http::new(settings.number("timeout"))?);
        let written = settings.list("sources");
        let mut sources = Vec::new();
        for (index, source) in written.iter().enumerate() {
            if written[..index].contains(source) {
                continue;
            }
            let Some(mut url) = parse_url(source)? else {
                sources.push(Self::Folder(source.into()));
                continue;
            };
            let mut authorization = credentials.take_for(&mut url)?;
            if authorization.take_if(|_| !credentials::may_travel_to(&url)).is_some() {
                let url = printable(&url);
                reporter
                    .warn(&format!("No credentials are sent to {url}, as plain HTTP would expose them. Use HTTPS."));
            }
            sources.push(Self::Web { url, authorization, http: http.clone() });
        }
        if sources.is_empty() {
            return Err(Error::new(
                "Can't fetch annotations without sources. Name a URL or a folder with `--sources`.",
            ));
        }
        Ok(sources)
    }

    /// `path` is relative to the source. The error names the file, the cause and the next step.
    pub(super) fn read(&self, path: &str) -> Result<Document, String> {
        let (location, bytes) = match self {
            Self::Folder(folder) => {
                let file = folder.join(path);
                let bytes = read_file(&file).map_err(|cause| {
                    format!("Can't fetch file `{path}` ({})", tapioca_project::Error::io("read", &file, cause))
                })?;
                (file.display().to_string(), bytes)
            }
            Self::Web { url, authorization, http } => {
                let mut file = url.clone();
                file.set_path(&format!("{}/{path}", url.path().trim_end_matches('/')));
                let bytes = http.get(&file, authorization.as_ref()).map_err(|failure| {
                    format!("Can't fetch file `{path}` from {} ({}). {}", printable(url), failure.cause, failure.advice)
                })?;
                (printable(&file), bytes)
            }
        };
        let text = text::decode(Path::new(&location), &bytes).map_err(|error| error.to_string())?;
        Ok(Document { location, text })
    }
}

/// `None` for a folder.
fn parse_url(source: &str) -> Result<Option<Url>> {
    let Some((scheme, rest)) = source.split_once("://").filter(|(scheme, _)| !scheme.contains('/')) else {
        return Ok(None);
    };
    let cause = match Url::parse(source) {
        Ok(url) if matches!(url.scheme(), "http" | "https") => return Ok(Some(url)),
        Ok(_) => "only HTTP and HTTPS are spoken".to_owned(),
        Err(error) => error.to_string(),
    };
    let without_secrets = rest.rsplit('@').next().and_then(|rest| rest.split('?').next()).unwrap_or_default();
    Err(Error::new(format!(
        "Can't use the source {scheme}://{without_secrets} ({cause}). Give an http:// or https:// URL, or a folder."
    )))
}

/// Without the user, the password and the query, any of which may be a secret.
fn printable(url: &Url) -> String {
    format!("{}{}", url.origin().ascii_serialization(), url.path().trim_end_matches('/'))
}

fn read_file(path: &Path) -> io::Result<Vec<u8>> {
    // Opening a named pipe would wait for a writer.
    if !path.metadata()?.is_file() {
        return Err(io::Error::other("not a regular file"));
    }
    read_within_limit(File::open(path)?)
}

pub(super) fn read_within_limit(reader: impl Read) -> io::Result<Vec<u8>> {
    let (limit, mut bytes) = (SIZE_LIMIT_IN_MIB << 20, Vec::new());
    if reader.take(limit + 1).read_to_end(&mut bytes)? as u64 > limit {
        return Err(io::Error::new(io::ErrorKind::FileTooLarge, format!("it is larger than {SIZE_LIMIT_IN_MIB} MiB")));
    }
    Ok(bytes)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_message_holds_a_secret_of_the_url() {
        let url = parse_url("HTTPS://ci:secret@types.test/rbi@main/?token=secret").unwrap().unwrap();
        assert_eq!(printable(&url), "https://types.test/rbi@main");
        for source in ["https://ci:sec/secret@types.test", "ftp://ci:secret@types.test?token=secret"] {
            let message = parse_url(source).unwrap_err().to_string();
            assert!(message.contains("://types.test (") && !message.contains("secret"), "{message}");
        }
    }

    #[test]
    fn anything_without_a_scheme_is_a_folder() {
        for source in ["types", "../types de l'équipe", "/srv/a://b", "https"] {
            assert_eq!(parse_url(source).unwrap(), None);
        }
    }
}

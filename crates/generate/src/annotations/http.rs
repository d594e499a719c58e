//! Downloads one file: retries, redirects, proxies and conditional requests.

use std::error::Error as StdError;
use std::sync::OnceLock;
use std::time::{Duration, SystemTime};
use std::{io, iter, thread};

use reqwest::blocking::{Client, ClientBuilder, Response};
use reqwest::header::{
    AUTHORIZATION, CACHE_CONTROL, ETAG, HeaderName, HeaderValue, IF_NONE_MATCH, LOCATION, RETRY_AFTER,
};
use reqwest::{StatusCode, Url, redirect};

use super::credentials::take_user_and_password;
use super::download_cache::Download;
use super::source::read_within_limit;
use crate::{Error, Result};

/// The pause before each further attempt, unless the server asks for a longer one.
const PAUSES: [Duration; 3] = [Duration::from_millis(250), Duration::from_millis(750), Duration::from_secs(2)];
const LONGEST_PAUSE: Duration = Duration::from_secs(60);
const MAX_REDIRECTS: usize = 10;

/// Longer limits overflow the clock's arithmetic.
const LONGEST_TIMEOUT_IN_SECONDS: f64 = 1e8;

const TRY_LATER: &str = "Try again later.";
const CHECK_SOURCE: &str = "Check the source's URL.";
const CHECK_ACCESS: &str = "Check the source's URL. A private one needs credentials, from `--auth` or a netrc file.";
const CHECK_NETWORK: &str = "Check the source's URL, the network and the proxy variables.";
const CHECK_CERTIFICATE: &str = "To trust a private authority, name its certificate in SSL_CERT_FILE.";
const WAIT_LONGER: &str = "Check the network and the proxy variables, or allow more time with `--timeout`.";

pub(super) struct Http {
    timeout: Option<Duration>,
    /// The clients are built on first use, so that folders cost neither a thread nor the system's certificates.
    usual: OnceLock<reqwest::Result<Client>>,
    /// For credentials in plain HTTP, which must not leave the machine by way of a proxy.
    direct: OnceLock<reqwest::Result<Client>>,
}

pub(super) struct Failure {
    pub cause: String,
    pub advice: &'static str,
    /// The least pause before another attempt, if one could help.
    retry_after: Option<Duration>,
}

impl Failure {
    fn lasting(cause: impl Into<String>, advice: &'static str) -> Self {
        Self { cause: cause.into(), advice, retry_after: None }
    }

    fn passing(cause: impl Into<String>, retry_after: Duration) -> Self {
        Self { cause: cause.into(), advice: TRY_LATER, retry_after: Some(retry_after) }
    }
}

impl Http {
    pub(super) fn new(seconds: Option<f64>) -> Result<Self> {
        let limit = seconds.filter(|&seconds| seconds != 0.0 && seconds < LONGEST_TIMEOUT_IN_SECONDS);
        let timeout = limit.map(Duration::try_from_secs_f64).transpose();
        let timeout = timeout.map_err(|_| Error::new("`--timeout` takes a number of seconds, or 0 for no limit."))?;
        Ok(Self { timeout, usual: OnceLock::new(), direct: OnceLock::new() })
    }

    pub(super) fn get(&self, url: &Url, authorization: Option<&HeaderValue>) -> Result<Vec<u8>, Failure> {
        let mut pauses = PAUSES.into_iter();
        loop {
            let failure = match self.attempt(url, authorization) {
                Ok(body) => return Ok(body),
                Err(failure) => failure,
            };
            let Some((asked, pause)) = failure.retry_after.zip(pauses.next()) else { return Err(failure) };
            if asked > LONGEST_PAUSE {
                let cause = format!("{}, and the server asks to wait {} seconds", failure.cause, asked.as_secs());
                return Err(Failure::lasting(cause, TRY_LATER));
            }
            thread::sleep(pause.max(asked));
        }
    }

    fn attempt(&self, asked: &Url, mut authorization: Option<&HeaderValue>) -> Result<Vec<u8>, Failure> {
        let earlier = Download::load(asked);
        let mut url = asked.clone();
        for _ in 0..=MAX_REDIRECTS {
            let earlier = earlier.as_ref().filter(|earlier| earlier.came_from(&url));
            let response = self.send(&url, authorization, earlier.map(|earlier| &earlier.etag))?;
            match (response.status().as_u16(), earlier) {
                (200 | 203, _) => return self.receive(response, asked),
                (304, Some(earlier)) => return Ok(earlier.body.clone()),
                (301..=303 | 307 | 308, _) => url = redirect_target(&url, header(&response, LOCATION))?,
                _ => return Err(refusal(response.status(), header(&response, RETRY_AFTER))),
            }
            authorization = authorization.filter(|_| url.origin() == asked.origin());
        }
        Err(Failure::lasting(format!("more than {MAX_REDIRECTS} redirects"), CHECK_SOURCE))
    }

    fn send(
        &self,
        url: &Url,
        authorization: Option<&HeaderValue>,
        etag: Option<&HeaderValue>,
    ) -> Result<Response, Failure> {
        let client = if authorization.is_some() && url.scheme() == "http" {
            self.direct.get_or_init(|| builder().no_proxy().tls_certs_only([]).build())
        } else {
            // A system without certificates can still speak plain HTTP.
            self.usual.get_or_init(|| builder().build().or_else(|_| builder().tls_certs_only([]).build()))
        };
        let mut request = client.as_ref().map_err(|error| self.failure(error))?.get(url.clone());
        if let Some(timeout) = self.timeout {
            request = request.timeout(timeout);
        }
        for (name, value) in [(AUTHORIZATION, authorization), (IF_NONE_MATCH, etag)] {
            if let Some(value) = value {
                request = request.header(name, value);
            }
        }
        request.send().map_err(|error| self.failure(&error))
    }

    fn receive(&self, mut response: Response, asked: &Url) -> Result<Vec<u8>, Failure> {
        let body = read_within_limit(&mut response).map_err(|error| match error.get_ref() {
            Some(inner) if inner.downcast_ref().is_some_and(reqwest::Error::is_timeout) => self.timed_out(),
            _ if error.kind() == io::ErrorKind::FileTooLarge => Failure::lasting(error.to_string(), CHECK_SOURCE),
            _ => Failure::passing(format!("the download broke off: {}", root_cause(&error)), Duration::ZERO),
        })?;
        if body.is_empty() {
            return Err(Failure::passing("the answer is empty", Duration::ZERO));
        }
        let may_store = !header(&response, CACHE_CONTROL).is_some_and(|rules| rules.contains("no-store"));
        if let Some(etag) = response.headers().get(ETAG).filter(|_| may_store) {
            Download::store(asked, response.url(), etag, &body);
        }
        Ok(body)
    }

    fn failure(&self, error: &reqwest::Error) -> Failure {
        let cause = root_cause(error);
        if error.is_timeout() {
            self.timed_out()
        } else if cause.contains("certificate") {
            Failure::lasting(cause, CHECK_CERTIFICATE)
        } else if error.is_connect() || error.is_builder() {
            Failure::lasting(cause, CHECK_NETWORK)
        } else {
            Failure::passing(cause, Duration::ZERO)
        }
    }

    /// It is not tried again, so that `--timeout` is about as long as a stalled server can hold a run up.
    fn timed_out(&self) -> Failure {
        let after = self.timeout.map(|limit| format!(" after {} s", limit.as_secs_f64())).unwrap_or_default();
        Failure::lasting(format!("timed out{after}"), WAIT_LONGER)
    }
}

fn builder() -> ClientBuilder {
    // This fails only when a provider is installed already.
    #[allow(deprecated, reason = "ring lacks post-quantum key exchange, but builds far faster than aws-lc")]
    let _ = rustls::crypto::ring::default_provider().install_default();
    let agent = concat!("tapioca-rs/", env!("CARGO_PKG_VERSION"));
    Client::builder().user_agent(agent).redirect(redirect::Policy::none()).timeout(None)
}

fn header(response: &Response, name: HeaderName) -> Option<&str> {
    str::from_utf8(response.headers().get(name)?.as_bytes()).ok()
}

/// The outer errors say little, and quote the URL with its query.
fn root_cause(error: &(dyn StdError + 'static)) -> String {
    let root = iter::successors(Some(error), |&error| error.source()).last().unwrap_or(error).to_string();
    let root = root.split(" for url (").next().unwrap_or_default();
    root.split(" (os error").next().unwrap_or_default().to_owned()
}

fn redirect_target(from: &Url, location: Option<&str>) -> Result<Url, Failure> {
    let target = location.and_then(|location| from.join(location).ok());
    let mut target = target.ok_or_else(|| Failure::lasting("a redirect that leads nowhere", CHECK_SOURCE))?;
    if target.scheme() != "https" && target.scheme() != from.scheme() {
        let cause = format!("a redirect from {} to {}, which is not followed", from.scheme(), target.scheme());
        return Err(Failure::lasting(cause, CHECK_SOURCE));
    }
    take_user_and_password(&mut target);
    Ok(target)
}

fn refusal(status: StatusCode, retry_after: Option<&str>) -> Failure {
    let cause = format!("HTTP {} {}", status.as_u16(), status.canonical_reason().unwrap_or("error"));
    match status.as_u16() {
        408 | 429 | 500..=599 => {
            Failure::passing(cause, retry_after.and_then(|value| pause(value, SystemTime::now())).unwrap_or_default())
        }
        // GitHub answers 404 for a private repository.
        401 | 403 | 404 => Failure::lasting(cause, CHECK_ACCESS),
        407 => Failure::lasting(cause, CHECK_NETWORK),
        _ => Failure::lasting(cause, CHECK_SOURCE),
    }
}

/// `Retry-After` holds seconds or a date.
fn pause(retry_after: &str, now: SystemTime) -> Option<Duration> {
    match retry_after.parse() {
        Ok(seconds) => Some(Duration::from_secs(seconds)),
        Err(_) => httpdate::parse_http_date(retry_after).ok()?.duration_since(now).ok(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn retry_after_is_seconds_or_a_date() {
        let now = httpdate::parse_http_date("Mon, 01 Jan 2024 00:00:00 GMT").unwrap();
        assert_eq!(pause("7", now), Some(Duration::from_secs(7)));
        assert_eq!(pause("Mon, 01 Jan 2024 00:00:09 GMT", now), Some(Duration::from_secs(9)));
        assert_eq!([pause("Sun, 31 Dec 2023 00:00:00 GMT", now), pause("soon", now), pause("-1", now)], [None; 3]);
    }

    #[test]
    fn a_redirect_never_weakens_the_scheme_nor_brings_credentials() {
        let target = |from: &str, to| redirect_target(&from.parse().unwrap(), Some(to)).ok().map(String::from);
        assert_eq!(target("https://a.test/x/y", "../z").unwrap(), "https://a.test/z");
        assert_eq!(target("http://a.test/x", "https://ci:secret@b.test/x").unwrap(), "https://b.test/x");
        assert_eq!(target("https://a.test/x", "http://a.test/x"), None);
        assert_eq!(target("http://a.test/x", "file:///x"), None);
    }
}

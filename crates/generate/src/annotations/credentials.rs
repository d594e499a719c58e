//! Which `Authorization` header a source gets.

use std::env;
use std::net::IpAddr;
use std::path::PathBuf;

use base64::prelude::{BASE64_STANDARD, Engine};
use percent_encoding::percent_decode_str;
use reqwest::Url;
use reqwest::header::HeaderValue;
use tapioca_project::Settings;

use super::netrc_file::NetrcFile;
use crate::{Error, Result};

pub(super) struct Credentials<'a> {
    auth: Option<&'a str>,
    /// The netrc, until a source needs it.
    unread: Option<PathBuf>,
    netrc: NetrcFile,
}

impl<'a> Credentials<'a> {
    pub(super) fn new(settings: &'a Settings) -> Result<Self> {
        let (uses_netrc, named) = (settings.flag("netrc"), settings.string("netrc-file").map(PathBuf::from));
        if !uses_netrc && named.is_some() {
            return Err(Error::new("Options `--no-netrc` and `--netrc-file` can't be used together"));
        }
        let from_environment = || env::var_os("TAPIOCA_NETRC_FILE").filter(|path| !path.is_empty()).map(PathBuf::from);
        let path = named.or_else(from_environment).or_else(|| Some(env::home_dir()?.join(".netrc")));
        Ok(Self { auth: settings.string("auth"), unread: path.filter(|_| uses_netrc), netrc: NetrcFile::default() })
    }

    /// `--auth`, else the user and password of the URL, else the netrc's entry. The URL is left without its own.
    pub(super) fn take_for(&mut self, url: &mut Url) -> Result<Option<HeaderValue>> {
        let in_url = take_user_and_password(url);
        if let Some(value) = self.auth.or(in_url.as_deref()) {
            return header(value, "The value of `--auth`").map(Some);
        }
        if let Some(path) = self.unread.take() {
            self.netrc = NetrcFile::read(&path)?;
        }
        let password = self.netrc.password(host(url));
        password.map(|password| header(&format!("token {password}"), "The password in the netrc")).transpose()
    }
}

/// Returns them as the value of a header.
pub(super) fn take_user_and_password(url: &mut Url) -> Option<String> {
    let pair = format!("{}:{}", url.username(), url.password().unwrap_or_default());
    // These fail only for a URL without a host, which has neither.
    let _ = (url.set_username(""), url.set_password(None));
    (pair != ":").then(|| format!("Basic {}", BASE64_STANDARD.encode(percent_decode_str(&pair).collect::<Vec<_>>())))
}

fn header(value: &str, origin: &str) -> Result<HeaderValue> {
    let mut header = HeaderValue::from_bytes(value.trim().as_bytes())
        .map_err(|_| Error::new(format!("{origin} holds a line break or another control character. Remove it.")))?;
    header.set_sensitive(true);
    Ok(header)
}

/// Credentials travel encrypted, or not off this machine.
pub(super) fn may_travel_to(url: &Url) -> bool {
    let is_loopback = host(url).parse::<IpAddr>().is_ok_and(|address| address.to_canonical().is_loopback());
    url.scheme() == "https" || is_loopback || host(url) == "localhost"
}

fn host(url: &Url) -> &str {
    url.host_str().unwrap_or_default().trim_matches(['[', ']'])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn plain_http_carries_credentials_only_to_loopback() {
        let allows = |url: &str| may_travel_to(&url.parse().unwrap());
        assert!(
            ["https://types.test", "http://127.0.0.2:80", "http://[::1]", "http://LOCALHOST"].into_iter().all(allows)
        );
        let others = ["http://types.test", "http://192.0.2.1", "http://127.0.0.1.test", "http://localhost.test"];
        assert!(!others.into_iter().any(allows));
    }

    #[test]
    fn a_user_and_password_leave_the_url_for_a_header() {
        let mut url: Url = "https://ci:a%40b@types.test/rbi".parse().unwrap();
        assert_eq!(take_user_and_password(&mut url).unwrap(), "Basic Y2k6YUBi");
        assert_eq!(url.as_str(), "https://types.test/rbi");
        assert_eq!(take_user_and_password(&mut url), None);
    }
}

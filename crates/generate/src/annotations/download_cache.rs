//! Earlier downloads, which are used only once the server has confirmed their `ETag`.
//!
//! An entry is a line with the checksum of the rest, a line with the digest of the URL that answered, a line with the
//! tag, and the body. URLs are kept only as digests, since their queries may be secrets.

use std::path::PathBuf;

use reqwest::Url;
use reqwest::header::HeaderValue;
use ring::digest::SHA256;
use tapioca_project::{cache_dir, files};

/// The name holds the version of the format.
const FOLDER: &str = "downloads-1";

pub(super) struct Download {
    answered_by: String,
    pub etag: HeaderValue,
    pub body: Vec<u8>,
}

impl Download {
    /// A missing, unreadable or damaged entry is a miss.
    pub(super) fn load(asked: &Url) -> Option<Self> {
        Self::decode(&files::read(path(asked)?).ok()?)
    }

    /// A cache that cannot be written only makes the next run slower.
    pub(super) fn store(asked: &Url, answered_by: &Url, etag: &HeaderValue, body: &[u8]) {
        if let Some(path) = path(asked) {
            let _ = files::write(&path, encode(answered_by, etag, body));
        }
    }

    /// A tag means nothing at another URL, where a changed redirect may lead.
    pub(super) fn came_from(&self, url: &Url) -> bool {
        self.answered_by == digest(url.as_str())
    }

    fn decode(entry: &[u8]) -> Option<Self> {
        let mut parts = entry.splitn(4, |&byte| byte == b'\n');
        let checksum = parts.next()?;
        if checksum != digest(entry.get(checksum.len() + 1..)?).as_bytes() {
            return None;
        }
        let answered_by = String::from_utf8(parts.next()?.to_vec()).ok()?;
        Some(Self { answered_by, etag: HeaderValue::from_bytes(parts.next()?).ok()?, body: parts.next()?.to_vec() })
    }
}

fn encode(answered_by: &Url, etag: &HeaderValue, body: &[u8]) -> Vec<u8> {
    let rest = [digest(answered_by.as_str()).as_bytes(), etag.as_bytes(), body].join(&b'\n');
    [digest(&rest).as_bytes(), &rest].join(&b'\n')
}

fn path(asked: &Url) -> Option<PathBuf> {
    Some(cache_dir()?.join(FOLDER).join(digest(asked.as_str())))
}

fn digest(bytes: impl AsRef<[u8]>) -> String {
    ring::digest::digest(&SHA256, bytes.as_ref()).as_ref().iter().map(|byte| format!("{byte:02x}")).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_whole_entry_is_read_back() {
        let url: Url = "https://types.test/index.json".parse().unwrap();
        let entry = encode(&url, &HeaderValue::from_static("\"7\""), b"one\ntwo\n");
        let download = Download::decode(&entry).unwrap();
        assert_eq!((download.etag.as_bytes(), download.body.as_slice()), (&b"\"7\""[..], &b"one\ntwo\n"[..]));
        assert!(download.came_from(&url) && !download.came_from(&url.join("other.json").unwrap()));
        assert!((0..entry.len()).all(|length| Download::decode(&entry[..length]).is_none()));
    }
}

//! Decodes input files: UTF-8, or UTF-16 with a byte-order mark. Lines come out ending in `\n`.

use std::io::ErrorKind;
use std::path::Path;

use encoding_rs::{Encoding, UTF_8};

use crate::{Error, Result, files};

pub fn read(path: &Path) -> Result<String> {
    decode(path, &files::read(path).map_err(|cause| Error::io("read", path, cause))?)
}

pub fn read_if_present(path: &Path) -> Result<Option<String>> {
    read_bytes_if_present(path)?.map(|bytes| decode(path, &bytes)).transpose()
}

pub fn read_bytes_if_present(path: &Path) -> Result<Option<Vec<u8>>> {
    match files::read(path) {
        Ok(bytes) => Ok(Some(bytes)),
        Err(cause) if matches!(cause.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory) => Ok(None),
        Err(cause) => Err(Error::io("read", path, cause)),
    }
}

/// `path` only names the file in errors.
pub fn decode(path: &Path, bytes: &[u8]) -> Result<String> {
    let (encoding, mark_length) = Encoding::for_bom(bytes).unwrap_or((UTF_8, 0));
    let (text, malformed) = encoding.decode_without_bom_handling(&bytes[mark_length..]);
    let line_of = |wanted| text.chars().take_while(|&c| c != wanted).filter(|&c| c == '\n').count() + 1;
    if text.contains('\0') {
        let problem = "the file holds NUL bytes, so it is binary, UTF-32, or UTF-16 without a byte-order mark. \
                       Save it as UTF-8.";
        return Err(Error::at_line(path, line_of('\0'), problem));
    }
    if malformed {
        let problem = format!("this line is not valid {}. Save the file as UTF-8.", encoding.name());
        return Err(Error::at_line(path, line_of(char::REPLACEMENT_CHARACTER), problem));
    }
    // A tool that adds a mark does not always notice that there is one.
    let text = text.trim_start_matches('\u{feff}');
    Ok(if text.contains('\n') { text.replace("\r\n", "\n") } else { text.replace('\r', "\n") })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn decoded(bytes: &[u8]) -> Result<String, String> {
        decode(Path::new("notes.yml"), bytes).map_err(|error| error.to_string())
    }

    #[test]
    fn every_marked_encoding_and_line_ending_gives_the_same_text() {
        let marked = "\u{feff}thé\r\nvert\r\n";
        let little: Vec<u8> = marked.encode_utf16().flat_map(u16::to_le_bytes).collect();
        let big: Vec<u8> = marked.encode_utf16().flat_map(u16::to_be_bytes).collect();
        for bytes in [marked.as_bytes(), &little, &big, "thé\nvert\n".as_bytes(), "thé\rvert\r".as_bytes()] {
            assert_eq!(decoded(bytes).unwrap(), "thé\nvert\n");
        }
    }

    #[test]
    fn undecodable_bytes_name_the_file_and_line() {
        assert!(decoded(b"one\nth\xe9\n").unwrap_err().starts_with("notes.yml:2: this line is not valid UTF-8"));
        assert!(decoded(b"a\0b\0").unwrap_err().contains("UTF-16 without a byte-order mark"));
    }
}

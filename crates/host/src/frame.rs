//! A message on the channel: a kind byte, a 32-bit length and a document.

use std::io::Read;

const MAX_MIB: u64 = 512;
const LAST_KIND: u8 = 1;

/// `None` at the end of the stream, also when that cuts a frame short.
pub(crate) fn read(reader: &mut impl Read) -> Option<Result<Vec<u8>, String>> {
    let mut header = [0; 5];
    reader.read_exact(&mut header).ok()?;
    let [kind, length @ ..] = header;
    let length = u64::from(u32::from_be_bytes(length));
    // Taking stray text for a length would mean waiting for bytes that never come.
    if kind > LAST_KIND {
        return Some(Err(format!("something else wrote \"{}\" to its channel", header.escape_ascii())));
    }
    if length > MAX_MIB << 20 {
        return Some(Err(format!("it is larger than {MAX_MIB} MiB")));
    }
    let mut document = Vec::new();
    let read = reader.take(length).read_to_end(&mut document).ok()?;
    (read as u64 == length).then_some(Ok(document))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn stray_bytes_and_huge_lengths_are_refused_at_once() {
        let first = |mut bytes: &[u8]| read(&mut bytes);
        assert_eq!(first(b"\x01\0\0\0\x02abc"), Some(Ok(b"ab".into())));
        assert_eq!(first(b"\0\0\0\0\x02a"), None);
        assert_eq!(first(b"Hello, world"), Some(Err("something else wrote \"Hello\" to its channel".into())));
        assert_eq!(first(b"\0\xff\0\0\0"), Some(Err("it is larger than 512 MiB".into())));
    }
}

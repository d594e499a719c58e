//! Reads messages. `lsp-server` would allocate whatever size a header claims, and refuses some replies that servers send.

use std::io::{BufRead, Read};

use serde_json::Value;

const MAX_HEADER_BYTES: u64 = 8 << 10;
const MAX_MESSAGE_BYTES: u64 = 64 << 20;

/// `None` once the input ends, even within a message. An error completes "it".
pub(super) fn read(input: &mut impl BufRead) -> Result<Option<Value>, String> {
    let Some(length) = read_length(input)? else { return Ok(None) };
    if length > MAX_MESSAGE_BYTES {
        return Err(format!("sent a message of {length} bytes, where {MAX_MESSAGE_BYTES} is the limit"));
    }
    let mut body = Vec::new();
    if input.take(length).read_to_end(&mut body).is_err() || (body.len() as u64) < length {
        return Ok(None);
    }
    // A message may quote source that is not UTF-8.
    let message = serde_json::from_str(&String::from_utf8_lossy(&body));
    message.map(Some).map_err(|cause| format!("sent a message that is not JSON ({cause})"))
}

/// Other lines are passed over, since wrappers such as Bundler print to the same stream.
fn read_length(input: &mut impl BufRead) -> Result<Option<u64>, String> {
    let (mut header, mut length) = (input.take(MAX_HEADER_BYTES), None);
    loop {
        let mut line = Vec::new();
        if header.read_until(b'\n', &mut line).is_err() || !line.ends_with(b"\n") {
            let is_too_long = header.limit() == 0;
            return if is_too_long { Err("does not speak the Language Server Protocol".into()) } else { Ok(None) };
        }
        let line = String::from_utf8_lossy(&line).trim().to_ascii_lowercase();
        match line.strip_prefix("content-length:") {
            Some(number) => length = Some(number.trim().parse().map_err(|_| format!("sent the bad header {line:?}"))?),
            None if line.is_empty() && length.is_some() => return Ok(length),
            None => {}
        }
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    #[test]
    fn reads_messages_between_stray_lines_until_the_input_ends() {
        let mut input = &b"Resolving dependencies...\n\ncontent-length: 4\r\nContent-Type: x\r\n\r\n\"\xc3\xa9\"\
                           Content-Length: 3\r\n\r\n\"\xe9\"Content-Length: 9\r\n\r\n{"[..];
        assert_eq!(read(&mut input), Ok(Some(json!("é"))));
        assert_eq!(read(&mut input), Ok(Some(json!("\u{fffd}"))));
        assert_eq!(read(&mut input), Ok(None));
    }

    #[test]
    fn refuses_what_is_too_large_or_is_no_message() {
        let refusal = |text: &str| read(&mut text.as_bytes()).unwrap_err();
        assert!(refusal("Content-Length: 99999999999\r\n\r\n").contains("is the limit"));
        assert!(refusal("Content-Length: -1\r\n\r\n").contains("bad header"));
        assert!(refusal("Content-Length: 1\r\n\r\n{").contains("not JSON"));
        assert!(refusal(&"y\n".repeat(9000)).contains("does not speak"));
    }
}

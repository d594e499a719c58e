//! Reads the client's messages. `lsp-server`'s reader would end at a bad one, and allocate any size that is claimed.

use std::io::{BufRead, Read};
use std::sync::mpsc::Sender;
use std::thread;

use lsp_server::{ErrorCode, Message};
use serde_json::Value;

use super::client::Client;
use super::server::Event;

const MAX_MESSAGE_BYTES: u64 = 64 << 20;
/// How much of a long line's end is kept, in which a header may still be found.
const HEADER_BYTES: usize = 256;
const LENGTH_HEADER: &str = "content-length:";

/// Cancellations take effect on this thread, so that they overtake the requests that wait or run.
pub(super) fn start_reading(mut input: impl BufRead + Send + 'static, client: Client, events: Sender<Event>) {
    thread::spawn(move || {
        while let Some(body) = read_body(&mut input) {
            let event =
                body.map_err(|problem| (Value::Null, ErrorCode::InvalidRequest, problem)).and_then(|it| decode(&it));
            let event = match event {
                Ok(Message::Request(request)) => Event::Request(client.cancellable(&request.id.to_string()), request),
                Ok(Message::Response(response)) => Event::Response(response),
                Ok(Message::Notification(notification)) => match notification.method.as_str() {
                    "$/cancelRequest" | "window/workDoneProgress/cancel" => {
                        let params = notification.params;
                        client.cancel(&params.get("id").unwrap_or(&params["token"]).to_string());
                        continue;
                    }
                    _ => Event::Notification(notification),
                },
                Err((id, code, problem)) => {
                    client.refuse(id, code, &problem);
                    continue;
                }
            };
            if events.send(event).is_err() {
                return;
            }
        }
        _ = events.send(Event::InputEnded);
    });
}

fn decode(body: &[u8]) -> Result<Message, (Value, ErrorCode, String)> {
    let text = String::from_utf8_lossy(body);
    let parsed =
        serde_json::from_str::<Value>(&text).or_else(|_| serde_json::from_str(&without_lone_surrogates(&text)));
    let value =
        parsed.map_err(|cause| (Value::Null, ErrorCode::ParseError, format!("The message is not JSON: {cause}.")))?;
    let id = value.get("id").cloned().filter(|id| !id.is_null());
    let message = match (value.get("method").is_some(), id.is_some()) {
        (true, true) => serde_json::from_value(value).map(Message::Request),
        (true, false) => serde_json::from_value(value).map(Message::Notification),
        (false, _) => serde_json::from_value(value).map(Message::Response),
    };
    let id = id.filter(|id| id.is_number() || id.is_string()).unwrap_or_default();
    message.map_err(|cause| (id, ErrorCode::InvalidRequest, format!("The message is not JSON-RPC: {cause}.")))
}

/// An editor's buffer may hold half a character. Its stand-in is as wide in UTF-16, so no position moves.
fn without_lone_surrogates(json: &str) -> String {
    let unit = |text: &str| u16::from_str_radix(text.strip_prefix("\\u")?.get(..4)?, 16).ok();
    let (mut mended, mut rest) = (String::new(), json);
    while let Some(start) = rest.find('\\') {
        mended.push_str(&rest[..start]);
        rest = &rest[start..];
        let length = match (unit(rest), rest.get(6..).and_then(unit)) {
            (Some(0xD800..0xDC00), Some(0xDC00..0xE000)) => 12,
            (Some(0xD800..0xE000), _) => {
                mended.push(char::REPLACEMENT_CHARACTER);
                rest = &rest[6..];
                continue;
            }
            _ => rest.chars().take(2).map(char::len_utf8).sum(),
        };
        mended.push_str(&rest[..length]);
        rest = &rest[length..];
    }
    mended + rest
}

/// `None` once the input ends. A body that is refused is not counted off, since its length may be a lie; the search
/// for the next header passes over it.
fn read_body(input: &mut impl BufRead) -> Option<Result<Vec<u8>, String>> {
    let mut claimed = None;
    let claimed = loop {
        let line = read_line_end(input)?.to_ascii_lowercase();
        match (line.rsplit_once(LENGTH_HEADER), &claimed) {
            (Some((_, length)), _) => claimed = Some(length.trim().parse::<u64>()),
            (None, Some(length)) if line.trim().is_empty() => break length.clone(),
            (None, _) => {}
        }
    };
    let mut body = Vec::new();
    match claimed {
        Err(_) => Some(Err("The Content-Length header has no number.".into())),
        Ok(length) if length > MAX_MESSAGE_BYTES => {
            Some(Err(format!("The message has {length} bytes, and the limit is {MAX_MESSAGE_BYTES}.")))
        }
        Ok(length) => (input.take(length).read_to_end(&mut body).ok()? as u64 == length).then_some(Ok(body)),
    }
}

fn read_line_end(input: &mut impl BufRead) -> Option<String> {
    let mut line = Vec::new();
    while !line.ends_with(b"\n") {
        line.drain(..line.len().saturating_sub(HEADER_BYTES));
        if input.take(64 << 10).read_until(b'\n', &mut line).ok()? == 0 {
            return None;
        }
    }
    Some(String::from_utf8_lossy(&line).into_owned())
}

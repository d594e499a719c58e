//! The other direction: Ruby starts this executable, writes one request to it, and reads one answer.

use std::io::{Read, Write};

use serde::de::DeserializeOwned;
use serde_json::Value;

use crate::{Error, marshal};

/// Names the executable that `runtime/tapioca_rs/rbi_bridge/service.rb` starts.
pub(crate) const EXECUTABLE_VARIABLE: &str = "TAPIOCA_RS_EXE";

/// The request is all of `input`.
pub fn answer_single_request<Request: DeserializeOwned>(
    mut input: impl Read,
    mut output: impl Write,
    answer: impl FnOnce(Request) -> serde_json::Result<Value>,
) -> Result<(), Error> {
    let mut document = Vec::new();
    input.read_to_end(&mut document).map_err(unreadable)?;
    let request = serde_json::from_value(marshal::decode(&document).map_err(Error::Protocol)?).map_err(unreadable)?;
    let document = marshal::encode(&answer(request).map_err(unreadable)?);
    // When Ruby has stopped listening, nobody is left to tell.
    _ = output.write_all(&document).and_then(|()| output.flush());
    Ok(())
}

fn unreadable(cause: impl ToString) -> Error {
    Error::Protocol(cause.to_string())
}

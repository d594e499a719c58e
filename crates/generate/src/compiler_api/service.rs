//! Prints, sorts and parses for the API's nodes, so that there is one printer.
//! `runtime/tapioca_rs/rbi_bridge/service.rb` is the other end.

use std::io;
use std::path::PathBuf;

use serde::Deserialize;
use serde_json::{Value, json, to_value};
use tapioca_rbi::{File, Node, ParseError, layout, parse, print};

use crate::{Result, rbs_translation};

/// No help page lists it.
pub const SUBCOMMAND: &str = "rbi-service";

#[derive(Deserialize)]
#[serde(tag = "type", rename_all = "snake_case")]
enum Request {
    Print { file: File, sorted: bool, max_line_length: Option<usize> },
    Order { body: Vec<Node> },
    Parse { source: String },
    Check { source: String },
    Translate { path: PathBuf },
}

/// Answers the request on standard input.
pub fn serve() -> Result<()> {
    Ok(tapioca_host::answer_single_request(io::stdin().lock(), io::stdout().lock(), answer)?)
}

fn answer(request: Request) -> serde_json::Result<Value> {
    match request {
        Request::Print { mut file, sorted, max_line_length } => {
            if sorted {
                layout(&mut file.body);
            }
            to_value(print(&file, max_line_length))
        }
        Request::Order { mut body } => {
            layout(&mut body);
            to_value(numbers(&body))
        }
        Request::Parse { source } => Ok(match parse(&source) {
            Ok(file) => json!({ "file": file }),
            Err(error) => json!({ "error": place_and_cause(&error) }),
        }),
        Request::Check { source } => to_value(parse(&source).err().as_ref().map(place_and_cause)),
        Request::Translate { path } => to_value(rbs_translation::of_file(&path)),
    }
}

/// Ruby numbers its nodes in their spans. Those that the layout adds have none.
fn numbers(nodes: &[Node]) -> Vec<u32> {
    let own_and_inner =
        |node: &Node| node.span.map(|span| span.start_byte).into_iter().chain(numbers(node.body().unwrap_or_default()));
    nodes.iter().flat_map(own_and_inner).collect()
}

fn place_and_cause(error: &ParseError) -> String {
    format!("{}:{}: {}", error.line, error.column, error.message)
}

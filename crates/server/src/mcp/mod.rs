//! `tapioca-rs mcp`: the queries and the guardian as tools of the Model Context Protocol, over stdio.
//!
//! One thread owns the project and answers calls in the order of their arrival. The protocol runs beside it, so pings
//! and cancellations get through while an application boots.

mod answer;
mod arguments;
mod session;
mod tools;

use std::sync::mpsc;
use std::thread;

use rmcp::model::{
    CallToolRequestParams, CallToolResponse, CallToolResult, ContentBlock, Implementation, JsonObject, ListToolsResult,
    PaginatedRequestParams, ServerCapabilities, ServerConfig,
};
use rmcp::service::{RequestContext, ServerInitializeError};
use rmcp::{ErrorData, RoleServer, ServerHandler, ServiceExt};
use tapioca_generate::{Error, Reporter, Result, Verdict};
use tapioca_project::Settings;
use tokio::sync::oneshot;

use session::Session;
use tools::Tool;

const INSTRUCTIONS: &str = "Answers about this Ruby project, from its source and its Sorbet RBIs, as the files now \
    are on disk. Call compile_context before writing code, simulate_edit to try an edit, impact before changing a \
    method, and guard afterwards. Symbols are named like Post, Post#title and Post.find. Lines and characters count \
    from 1. Nothing is written unless dry_run is false.";

/// That of a main thread, which the same queries have on the command line.
const STACK_BYTES: usize = 8 << 20;

/// Serves until the client closes standard input. `folders` is empty, or holds the project's.
pub fn run(folders: &[String], settings: &Settings, _: &dyn Reporter) -> Result<Verdict> {
    tapioca_host::reserve_stdout();
    let failure = |cause: &dyn std::fmt::Display| Error::new(format!("The MCP server cannot go on: {cause}."));
    let mut session = Session::new(folders, settings)?;
    let (calls, queue) = mpsc::channel::<Call>();
    let server = Server { is_read_only: session.is_read_only, calls };
    let work = move || {
        // A call that was cancelled before its turn is not made.
        for Call { tool, arguments, reply } in queue.iter().filter(|call| !call.reply.is_closed()) {
            _ = reply.send(session.call(tool, arguments));
        }
    };
    let worker = thread::Builder::new().stack_size(STACK_BYTES).spawn(work).map_err(|cause| failure(&cause))?;

    let runtime =
        tokio::runtime::Builder::new_current_thread().enable_time().build().map_err(|cause| failure(&cause))?;
    let outcome = runtime.block_on(async {
        match server.serve((tokio::io::stdin(), tokio::io::stdout())).await {
            Ok(running) => running.waiting().await.map(drop).map_err(|cause| failure(&cause)),
            Err(ServerInitializeError::ConnectionClosed(_)) => Ok(()),
            Err(cause) => Err(failure(&cause)),
        }
    });
    // A read of standard input cannot be interrupted. A call that is writing files must not be.
    runtime.shutdown_background();
    _ = worker.join();
    outcome.map(|()| Verdict::Clean)
}

struct Call {
    tool: &'static Tool,
    arguments: JsonObject,
    reply: oneshot::Sender<Result<String, String>>,
}

struct Server {
    is_read_only: bool,
    calls: mpsc::Sender<Call>,
}

impl ServerHandler for Server {
    fn get_info(&self) -> ServerConfig {
        ServerConfig::new(ServerCapabilities::builder().enable_tools().build())
            .with_server_info(Implementation::new("tapioca-rs", env!("CARGO_PKG_VERSION")))
            .with_instructions(INSTRUCTIONS)
    }

    async fn list_tools(
        &self,
        _: Option<PaginatedRequestParams>,
        _: RequestContext<RoleServer>,
    ) -> Result<ListToolsResult, ErrorData> {
        let tools = tools::offered(self.is_read_only).map(|tool| tool.definition(self.is_read_only));
        Ok(ListToolsResult::with_all_items(tools.collect()))
    }

    async fn call_tool(
        &self,
        request: CallToolRequestParams,
        context: RequestContext<RoleServer>,
    ) -> Result<CallToolResponse, ErrorData> {
        let tool = tools::find(&request.name, self.is_read_only).map_err(|why| ErrorData::invalid_params(why, None))?;
        let (reply, answer) = oneshot::channel();
        _ = self.calls.send(Call { tool, arguments: request.arguments.unwrap_or_default(), reply });
        let result = match context.ct.run_until_cancelled(answer).await {
            Some(Ok(Ok(text))) => CallToolResult::success(vec![ContentBlock::text(text)]),
            Some(Ok(Err(text))) => CallToolResult::error(vec![ContentBlock::text(text)]),
            Some(Err(_)) | None => return Err(ErrorData::internal_error("The call was cancelled.", None)),
        };
        Ok(result.into())
    }
}

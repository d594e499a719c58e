//! `mcp`.

use super::*;

pub(super) const MCP: Command = Command {
    positionals: Some("[DIR]"),
    only_ours: true,
    ..command("mcp", "Serve a coding agent over the Model Context Protocol, on standard input and output", OPTIONS)
};

const OPTIONS: &[CommandOption] = &[flag("read-only", false, "Offer no tool that changes a file")];

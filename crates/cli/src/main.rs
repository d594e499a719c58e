//! The `tapioca-rs` executable.

use std::process::ExitCode;

fn main() -> ExitCode {
    tapioca_rs::run(std::env::args_os().skip(1))
}

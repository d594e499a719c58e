//! Starts and supervises the project's Ruby.
//!
//! The project's code runs in a child process, the *host*, so that its crash or hang is a message to us.

mod cancel;
mod error;
mod foreground;
mod fork;
mod frame;
mod gc_settings;
mod interpreter;
mod marshal;
mod private_socket;
mod process;
mod process_group;
mod runtime_files;
mod single_request;

pub use cancel::Cancellation;
pub use error::Error;
pub use foreground::run_in_foreground;
pub use fork::Fork;
pub use interpreter::{Interpreter, LINKED_RUBY_FLAG};
pub use private_socket::PrivateSocket;
pub use process::{Ending, Event, Host, reserve_stdout};
pub use process_group::ProcessGroup;
pub use runtime_files::{cached_runtime, runtime_fingerprint};
pub use single_request::answer_single_request;

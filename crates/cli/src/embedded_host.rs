//! The embedded host: Ruby's virtual machine in an executable of its own, so that `tapioca-rs` itself starts on a
//! machine with no Ruby. It takes the path of the script to run.

// Ruby keeps the real `argv` to set the process title, and installs the signal handlers that Rust's `main` would.
#![no_main]

use std::ffi::{CStr, c_char, c_int};
use std::io::Write;

use tapioca_host::LINKED_RUBY_FLAG;

/// # Safety
///
/// Only the C runtime calls this, with the process's arguments.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn main(mut argc: c_int, mut argv: *mut *mut c_char) -> c_int {
    // SAFETY: `argv` holds `argc` C strings, and this is the first and only virtual machine, on the main thread.
    unsafe {
        if argc == 2 && CStr::from_ptr(*argv.add(1)).to_bytes() == LINKED_RUBY_FLAG.as_bytes() {
            // A static build still starts after its Ruby has been replaced by another version at the same path.
            if !std::path::Path::new(env!("TAPIOCA_RS_RUBY_EXTENSIONS")).is_dir() {
                return 1;
            }
            let mut stdout = std::io::stdout();
            return write!(stdout, env!("TAPIOCA_RS_LINKED_RUBY")).and_then(|()| stdout.flush()).map_or(1, |()| 0);
        }
        // Ruby takes its default encoding from the locale as it starts.
        libc::setlocale(libc::LC_CTYPE, c"".as_ptr());
        rb_sys::ruby_sysinit(&raw mut argc, &raw mut argv);
        // `ruby_run_node` shuts the machine down itself.
        std::mem::forget(magnus::embed::setup());
        rb_sys::ruby_run_node(rb_sys::ruby_options(argc, argv))
    }
}

//! The Ruby files are compiled into this crate, so it is stale when they change.

#![allow(clippy::print_stdout, reason = "this is how a build script talks to Cargo")]

fn main() {
    println!("cargo::rerun-if-changed=../../runtime");
}

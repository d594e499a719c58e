//! The Ruby files are compiled into a release build, which is stale when one is added.

#![allow(clippy::print_stdout, reason = "this is how a build script talks to Cargo")]

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    if std::env::var_os("CARGO_CFG_DEBUG_ASSERTIONS").is_none() {
        println!("cargo::rerun-if-changed=../../runtime");
        println!("cargo::rerun-if-changed=../../compilers");
    }
}

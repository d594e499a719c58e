//! Tells the embedded host which Ruby it is linked against, and where that Ruby's library is.

#![allow(clippy::print_stdout, reason = "this is how a build script talks to Cargo")]

use std::env;

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    let ruby = |key: &str| env::var(format!("DEP_RB_RBCONFIG_{key}")).ok();
    let keys = ["BINDIR", "RUBY_INSTALL_NAME", "LIBDIR", "RUBYARCHDIR"];
    let [Some(folder), Some(name), Some(library), Some(extensions)] = keys.map(ruby) else { return };
    println!("cargo::rustc-env=TAPIOCA_RS_RUBY_EXTENSIONS={extensions}");
    println!("cargo::rustc-env=TAPIOCA_RS_LINKED_RUBY={folder}/{name}");
    println!("cargo::rustc-link-arg-bin=tapioca-rs-host=-Wl,-rpath,{library}");
    // Native gems look for Ruby's functions in the executable when Ruby is linked statically.
    println!("cargo::rustc-link-arg-bin=tapioca-rs-host=-rdynamic");
}

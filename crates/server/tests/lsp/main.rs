//! The language server, run in this process and spoken to in bytes.

#![cfg(test)]

mod background;
mod diagnostics;
mod editor;
mod protocol;
mod requests;

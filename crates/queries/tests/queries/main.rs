//! The queries, on projects that are written as one string.

#![cfg(test)]

mod api_diff;
mod completion;
mod context;
mod disk;
mod fixture;
mod impact;
mod locate;
mod navigation;
mod references;
mod rename;

//! The queries, on projects that are written as one string.

mod completion;
mod disk;
mod fixture;
mod navigation;
mod references;
mod rename;

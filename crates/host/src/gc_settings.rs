//! Ruby's collector starts with a tiny heap, and spends a third of a large boot on growing it.

use std::env;
use std::process::Command;

/// Room for what a Rails application keeps. Pages are taken only as they fill, so a small project pays nothing.
const SETTINGS: [(&str, u32); 10] = [
    // Ruby 3.1 and 3.2 have one setting for all sizes of object.
    ("RUBY_GC_HEAP_INIT_SLOTS", 600_000),
    ("RUBY_GC_HEAP_0_INIT_SLOTS", 700_000),
    ("RUBY_GC_HEAP_1_INIT_SLOTS", 150_000),
    ("RUBY_GC_HEAP_2_INIT_SLOTS", 80_000),
    ("RUBY_GC_HEAP_3_INIT_SLOTS", 20_000),
    ("RUBY_GC_HEAP_4_INIT_SLOTS", 20_000),
    ("RUBY_GC_HEAP_OLDOBJECT_LIMIT_FACTOR", 6),
    ("RUBY_GC_MALLOC_LIMIT", 32 << 20),
    ("RUBY_GC_OLDMALLOC_LIMIT", 128 << 20),
    ("RUBY_GC_OLDMALLOC_LIMIT_MAX", 256 << 20),
];

/// Whoever tunes the collector themselves keeps all of their own settings.
pub(crate) fn apply(command: &mut Command) {
    if !env::vars_os().any(|(name, _)| name.as_encoded_bytes().starts_with(b"RUBY_GC_")) {
        command.envs(SETTINGS.map(|(name, value)| (name, value.to_string())));
    }
}

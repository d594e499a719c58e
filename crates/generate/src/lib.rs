//! The commands that write RBI files.

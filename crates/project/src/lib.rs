//! A Ruby project's lockfile, configuration and files.

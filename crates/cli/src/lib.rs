//! A fast replacement for Tapioca, the RBI generator for Sorbet.

//! Starts and supervises the project's Ruby.

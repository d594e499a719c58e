//! The warm host as a library, on real Rails. No test changes the working directory, and they run side by side.
#![cfg(test)]

mod equality;
mod keeper;
mod project;

//! How much of the machine a command uses.

use std::{env, thread};

use rayon::ThreadPoolBuilder;
use tapioca_project::Settings;

/// More than the parser asks for any file, so that it need not map a new stack for each. Untouched pages cost nothing.
pub const WORKER_STACK: usize = 288 << 20;

/// How many forks of the host may work at once.
pub(crate) fn count(settings: &Settings) -> usize {
    let from_environment = || env::var("PARALLEL_PROCESSOR_COUNT").ok()?.parse().ok().filter(|&count| count > 0);
    settings.number("workers").map(|count| count as usize).or_else(from_environment).unwrap_or_else(processors).max(1)
}

/// Runs parallel `work` on all processors but one. That is left to the booting host, which the command waits for.
pub(crate) fn beside_host<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    match ThreadPoolBuilder::new().num_threads(processors().max(2) - 1).stack_size(WORKER_STACK).build() {
        Ok(pool) => pool.install(work),
        Err(_) => work(),
    }
}

fn processors() -> usize {
    thread::available_parallelism().map_or(1, usize::from)
}

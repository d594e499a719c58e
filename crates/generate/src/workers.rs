use std::{env, thread};

use tapioca_project::Settings;

/// How many forks of the host may work at once.
pub(crate) fn count(settings: &Settings) -> usize {
    let from_environment = || env::var("PARALLEL_PROCESSOR_COUNT").ok()?.parse().ok().filter(|&count| count > 0);
    let processors = || thread::available_parallelism().map_or(1, usize::from);
    settings.number("workers").map(|count| count as usize).or_else(from_environment).unwrap_or_else(processors).max(1)
}

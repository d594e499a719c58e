//! Hands constants to the host's workers, and remembers who has which.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

pub(super) struct Queue {
    waiting: VecDeque<String>,
    /// The constant of each worker that has not answered yet.
    taken: FxHashMap<String, String>,
    worker_count: usize,
    /// How many constants were waiting when workers were last started.
    waiting_at_start: Option<usize>,
}

impl Queue {
    /// A worker is not worth its fork for a single constant.
    pub(super) fn new(constants: Vec<String>, max_workers: usize) -> Self {
        let worker_count = max_workers.min(constants.len().div_ceil(2));
        Self { waiting: constants.into(), taken: FxHashMap::default(), worker_count, waiting_at_start: None }
    }

    /// The names of the workers to start. There are none once the work is done, or if the last ones took nothing.
    pub(super) fn workers(&mut self) -> Vec<String> {
        let is_stuck = self.waiting_at_start.replace(self.waiting.len()) == Some(self.waiting.len());
        let count = if is_stuck { 0 } else { self.worker_count.min(self.waiting.len()) };
        (1..=count).map(|number| number.to_string()).collect()
    }

    pub(super) fn take(&mut self, worker: String) -> Option<String> {
        let constant = self.waiting.pop_front()?;
        self.taken.insert(worker, constant.clone());
        Some(constant)
    }

    pub(super) fn finish(&mut self, constant: &str) {
        self.taken.retain(|_, taken| taken != constant);
    }

    /// The constant that a worker took with it as it ended.
    pub(super) fn lose(&mut self, worker: &str) -> Option<String> {
        self.taken.remove(worker)
    }

    pub(super) fn at_work(&self) -> Vec<&str> {
        let mut constants: Vec<_> = self.taken.values().map(String::as_str).collect();
        constants.sort_unstable();
        constants
    }

    pub(super) fn is_done(&self) -> bool {
        self.waiting.is_empty() && self.taken.is_empty()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn queue() -> Queue {
        Queue::new(["A", "B", "C"].map(String::from).into(), 8)
    }

    #[test]
    fn starts_new_workers_for_what_dead_ones_left() {
        let mut queue = queue();
        for worker in queue.workers() {
            queue.take(worker);
        }
        assert_eq!(queue.at_work(), ["A", "B"]);
        queue.finish("A");
        assert_eq!((queue.lose("1"), queue.lose("2")), (None, Some("B".into())));
        assert_eq!(queue.workers(), ["1"]);
        assert_eq!(queue.take("1".into()).as_deref(), Some("C"));
        queue.finish("C");
        assert!(queue.workers().is_empty() && queue.is_done());
    }

    #[test]
    fn gives_up_on_workers_that_take_nothing() {
        let mut queue = queue();
        assert_eq!(queue.workers().len(), 2);
        assert!(queue.workers().is_empty() && !queue.is_done());
    }
}

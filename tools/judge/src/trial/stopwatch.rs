//! Measuring wall time that several threads may spend at once.

use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

/// Runs while at least one thread is within [`Stopwatch::time`].
#[derive(Default)]
pub struct Stopwatch(Mutex<State>);

#[derive(Default)]
struct State {
    threads: usize,
    since: Option<Instant>,
    total: Duration,
}

impl Stopwatch {
    pub fn time<T>(&self, work: impl FnOnce() -> T) -> T {
        self.lap().threads += 1;
        let result = work();
        self.lap().threads -= 1;
        result
    }

    pub fn total(&self) -> Duration {
        self.lap().total
    }

    /// Brings the total up to date.
    fn lap(&self) -> MutexGuard<'_, State> {
        let mut state = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let now = Instant::now();
        if let Some(since) = state.since.replace(now).filter(|_| state.threads > 0) {
            state.total += now - since;
        }
        state
    }
}

//! The only part of the library that reads the clock or sleeps. A run with no timeout and no waits
//! does neither, so it also works where there is no clock, as in a browser.

#![allow(clippy::disallowed_methods, clippy::disallowed_types)]

use std::thread;
use std::time::{Duration, Instant};

/// How soon a wait notices that it has been cut short.
const NAP: Duration = Duration::from_millis(10);

pub(crate) struct Deadline {
    start: Instant,
    timeout: Duration,
}

impl Deadline {
    pub(crate) fn after(timeout: Duration) -> Deadline {
        Deadline { start: Instant::now(), timeout }
    }

    pub(crate) fn has_passed(&self) -> bool {
        self.left().is_zero()
    }

    fn left(&self) -> Duration {
        self.timeout.saturating_sub(self.start.elapsed())
    }
}

pub(crate) fn wait(duration: Duration, mut is_cut_short: impl FnMut() -> bool) {
    if duration.is_zero() {
        return;
    }
    let end = Deadline::after(duration);
    while !end.has_passed() && !is_cut_short() {
        thread::sleep(end.left().min(NAP));
    }
}

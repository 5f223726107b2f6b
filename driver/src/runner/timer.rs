//! The clock behind a timeout, which machines know only as a flag.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};
use std::{io, thread};

/// Sets `stop` after `timeout`, or once `flag` is set. Dropping the result ends the timer's thread.
pub fn start_timer(
    timeout: Duration,
    flag: Option<Arc<AtomicBool>>,
    stop: Arc<AtomicBool>,
) -> io::Result<mpsc::Sender<()>> {
    let (keep_waiting, finished) = mpsc::channel();
    let step = if flag.is_some() { Duration::from_millis(5) } else { timeout };
    let start = Instant::now();
    thread::Builder::new().spawn(move || {
        while let Some(left) = timeout.checked_sub(start.elapsed())
            && !is_set(&flag)
            && finished.recv_timeout(left.min(step)) == Err(RecvTimeoutError::Timeout)
        {}
        stop.store(true, Ordering::Relaxed);
    })?;
    Ok(keep_waiting)
}

pub fn is_set(flag: &Option<Arc<AtomicBool>>) -> bool {
    flag.as_ref().is_some_and(|flag| flag.load(Ordering::Relaxed))
}

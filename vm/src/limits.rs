//! How much a running program may use.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

#[derive(Clone, Debug)]
pub struct Limits {
    /// In bytes, for the heap and the stack together.
    pub max_memory: usize,
    /// Ends the run once it is set. Machines have no clock, so the caller's timer sets it.
    pub stop: Arc<AtomicBool>,
}

impl Limits {
    pub const DEFAULT_MAX_MEMORY: usize = 1 << 30;
}

impl Default for Limits {
    fn default() -> Limits {
        Limits { max_memory: Limits::DEFAULT_MAX_MEMORY, stop: Arc::default() }
    }
}

//! The machines that run compiled code.
//!
//! Internal to Quern: depend on the `quern` crate instead.

mod advice;
mod allocator;
pub mod bytecode;
pub mod decimal;
mod fault;
pub mod ippe;
pub mod machine;
pub mod number;
pub mod parir;
#[cfg(unix)]
mod signal;
pub mod vypcode;

pub use advice::Remark;
#[cfg(feature = "mimalloc")]
pub use allocator::mimalloc::Mimalloc;
pub use allocator::{LargeFromSystem, expect_many_allocations};
pub use fault::LabelFrame;
#[cfg(unix)]
pub use signal::is_signal_ignored;

/// How many bytes a run may use unless it is told otherwise.
pub const DEFAULT_MAX_MEMORY: usize = 1 << 30;

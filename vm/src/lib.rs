//! The machines that run compiled code.
//!
//! Internal to Quern: depend on the `quern` crate instead.

mod advice;
mod allocator;
pub mod bytecode;
mod console;
pub mod decimal;
mod fault;
pub mod ippe;
mod limits;
pub mod machine;
pub mod number;
mod pad;
pub mod parir;
#[cfg(unix)]
mod signal;
pub mod vypcode;

pub use advice::Remark;
pub use allocator::LargeFromSystem;
pub use console::Console;
pub use fault::LabelFrame;
pub use limits::Limits;
pub use pad::Pad;
#[cfg(unix)]
pub use signal::is_signal_ignored;

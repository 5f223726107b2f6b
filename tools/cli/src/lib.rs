//! Quern's five commands: `quern`, `vypcomp`, `vypint`, `ippe-parser` and `taci`.
//!
//! Start reading at `commands/quern.rs`. The other folders hold what several commands share.
//!
//! Internal to Quern: depend on the `quern` crate instead.

mod commands;
mod display;
mod files;
mod jobs;
mod options;
mod problem;
mod terminal;

pub use commands::ippe_parser::main as ippe_parser;
pub use commands::quern::main as quern;
pub use commands::taci::main as taci;
pub use commands::vypcomp::main as vypcomp;
pub use commands::vypint::main as vypint;

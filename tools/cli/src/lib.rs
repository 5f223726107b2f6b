//! Quern's five commands. They are the only code that touches files and the terminal.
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

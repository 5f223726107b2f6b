//! The standard streams, and the signals that end a command.

pub mod ending;
pub mod excerpt;
pub mod messages;
pub mod open_line;
pub mod signals;
pub mod stdout;
pub mod timed_input;

//! Options that several commands share.

pub mod arguments;
pub mod format;
pub mod idle;
pub mod language;
pub mod limits;

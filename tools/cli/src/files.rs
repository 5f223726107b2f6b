//! Finding, reading and writing files.

pub mod draft;
pub mod input;
pub mod paths;
pub mod protect;
pub mod search;

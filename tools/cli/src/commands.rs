//! A module for each command and subcommand: its arguments, and what it does with them.

pub mod build;
pub mod check;
pub mod dap;
pub mod debug;
pub mod fmt;
pub mod ippe_parser;
pub mod judge;
pub mod lsp;
pub mod quern;
pub mod run;
pub mod taci;
pub mod test;
pub mod vc;
pub mod vypcomp;
pub mod vypint;
pub mod watch;

//! The library: it holds files, drives the queries over them, and runs the programs that result.
//!
//! Internal to Quern: the `quern` crate re-exports the part of it that is promised to stay. A public
//! method of one of those types is promised too, so what only the tools need stands apart from them.

#![warn(missing_docs)]

mod analysis;
mod annotate;
mod assembly;
mod clock;
mod compiler;
mod database;
pub mod debug;
mod diagnostic;
mod display;
mod encoding;
mod error;
mod execution;
mod explained;
mod failure;
mod format;
pub mod framing;
mod language;
mod lines;
pub mod listing;
mod lookup;
mod program;
mod recognise;
mod render;
mod repair;
mod report;
mod runner;
mod shortcut;
mod source;
mod stage;
pub mod syntax;
mod target;
pub mod vc;
mod work;

pub use analysis::{
    Analysis, Completion, Declaration, Highlight, OpenCall, Reference, Signature, Symbol,
    SymbolKind,
};
pub use annotate::{MappedCode, Origin};
pub use compiler::Compiler;
pub use database::Executed;
pub use diagnostic::{Diagnostic, Label, Position, Severity};
pub use display::{DisplayEvent, Pace, Picture};
pub use encoding::read_source;
pub use error::Error;
pub use execution::Engine;
pub use failure::{Call, Failure};
pub use language::{Dialect, Extension, Language};
pub use program::Program;
pub use render::Style;
pub use report::Report;
pub use runner::Runner;
pub use source::MAX_SOURCE_BYTES;
pub use stage::Stage;

// For the tools alone.
pub use annotate::annotated_code;
pub use compiler::with_target_code;
pub use display::parse_display_size;
pub use encoding::write_source;
pub use error::contain_panics;
pub use execution::{Execution, Settings};
pub use format::{blank_changes, format};
pub use language::{extension_named, language_with_ending, usual_ending};
pub use lines::{ColumnUnit, Lines};
pub use lookup::{Lookup, lookup};
#[cfg(feature = "mimalloc")]
pub use quern_vm::Mimalloc;
pub use quern_vm::bytecode::{Pass, Tuning};
#[cfg(unix)]
pub use quern_vm::is_signal_ignored;
pub use quern_vm::machine::Stop;
pub use quern_vm::{LargeFromSystem, expect_many_allocations};
pub use repair::{Repair, repairs};
pub use runner::{random_seed, with_heartbeat};
pub use work::{ItemWork, observe_work};

//! An incremental compiler, and a fast machine, for the languages of university compiler courses.
//!
//! A [`Compiler`] holds files and takes edits to them. It gives a [`Report`] of what is wrong with
//! a file, or a [`Program`] to run. After an edit it redoes only what the edit affects.
//!
//! ```
//! use quern::{Compiler, Language};
//!
//! let mut compiler = Compiler::new();
//! let text = "void main(void) { print(readInt() * 2); }";
//! compiler.set_file("double.vyp", text, Language::Vyp)?;
//!
//! let mut output = Vec::new();
//! compiler.program("double.vyp")?.runner().input("21\n".as_bytes()).output(&mut output).run()?;
//! assert_eq!(output, b"42");
//! # Ok::<(), quern::Error>(())
//! ```
//!
//! The library reads no file, prints nothing and never exits. A bug in it comes back as
//! [`Error::Internal`], after the process's panic hook has seen it.
//!
//! The default feature `cli` builds the commands, and `jit` the engine that makes machine code.
//! The library works without either.

#![warn(missing_docs)]

mod analysis;
mod compiler;
mod database;
mod diagnostic;
mod display;
mod error;
mod failure;
mod language;
mod lines;
mod program;
mod recognise;
mod render;
mod report;
mod runner;
mod shortcut;
mod source;
mod stage;
mod target;

pub use analysis::{
    Analysis, Completion, Declaration, Highlight, OpenCall, Reference, Signature, Symbol,
    SymbolKind,
};
pub use compiler::Compiler;
pub use database::Executed;
pub use diagnostic::{Diagnostic, Label, Position, Severity};
pub use display::{DisplayEvent, Pace, Picture};
pub use error::Error;
pub use failure::{Call, Failure};
pub use language::{Dialect, Extension, Language};
pub use program::Program;
pub use render::Style;
pub use report::Report;
pub use runner::{Engine, Runner};
pub use source::{MAX_SOURCE_BYTES, read_source};
pub use stage::Stage;

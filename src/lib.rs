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

#[doc(inline)]
pub use quern_driver::{
    Analysis, Call, Compiler, Completion, Declaration, Diagnostic, Dialect, DisplayEvent, Engine,
    Error, Executed, Extension, Failure, Highlight, Label, Language, MAX_SOURCE_BYTES, MappedCode,
    OpenCall, Origin, Pace, Picture, Position, Program, Reference, Report, Runner, Severity,
    Signature, Stage, Style, Symbol, SymbolKind, read_source,
};

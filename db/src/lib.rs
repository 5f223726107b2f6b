//! The query database, source files, names, spans and diagnostics.
//!
//! Internal to Quern: depend on the `quern` crate instead.

mod code;
mod confusables;
mod diagnostic;
mod dialect;
mod listing;
mod name;
mod span;
mod stack;
mod tree_writer;

use std::sync::Arc;

pub use code::{Category, Code};
pub use confusables::confusable_hint;
pub use diagnostic::{Diagnostic, Label, REPEAT, Severity};
pub use dialect::{Dialect, Extension, Extensions, Language};
pub use listing::Listing;
pub use name::{Interner, Name, abbreviated};
pub use span::{Site, Span};
pub use stack::with_stack;
pub use tree_writer::TreeWriter;

/// What every query runs against.
#[salsa::db]
pub trait Db: salsa::Database {
    fn interner(&self) -> &Interner;
}

/// A whole program, and the only input of the database.
#[salsa::input(debug)]
pub struct SourceFile {
    pub contents: Arc<str>,
    #[returns(copy)]
    pub dialect: Dialect,
}

impl SourceFile {
    pub fn text(self, db: &dyn Db) -> &str {
        self.contents(db)
    }
}

/// Stands in source text for bytes that were no character. It is ASCII's SUB, which no string
/// literal may hold, whereas U+FFFD is a character like any other.
pub const UNDECODABLE: char = '\u{1a}';

/// How deep brackets, statements and inheritance may nest.
pub const MAX_DEPTH: usize = 1000;

/// The width and the height of the pixel display, unless a run asks for another size.
pub const DEFAULT_DISPLAY: (usize, usize) = (36, 36);

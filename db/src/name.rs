//! Interned identifiers.

use lasso::{Key, Spur, ThreadedRodeo};
use rustc_hash::FxBuildHasher;

use crate::Db;

/// An identifier, compared by its key.
///
/// A key's value depends on what was edited before, so a name has no order: sort by its text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, salsa::SalsaValue)]
pub struct Name(Spur);

impl Name {
    pub fn new(db: &dyn Db, text: &str) -> Name {
        Name(db.interner().0.get_or_intern(text))
    }

    /// A small number of its own, for a table by name. Nothing that is shown may depend on it.
    pub fn index(self) -> usize {
        self.0.into_usize()
    }

    pub fn text(self, db: &dyn Db) -> &str {
        db.interner().0.resolve(&self.0)
    }
}

/// The text behind each [`Name`]. Nothing in it is ever freed, so literals stay out.
pub struct Interner(ThreadedRodeo<Spur, FxBuildHasher>);

impl Interner {
    pub fn name_count(&self) -> usize {
        self.0.len()
    }
}

impl Default for Interner {
    fn default() -> Interner {
        Interner(ThreadedRodeo::with_hasher(FxBuildHasher))
    }
}

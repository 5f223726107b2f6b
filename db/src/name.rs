//! Interned identifiers.

use std::borrow::Cow;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::sync::{Mutex, PoisonError};

use lasso::{Key, Spur, ThreadedRodeo};
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::Db;

/// An identifier, compared by its key.
///
/// A key's value depends on what was edited before, so a name has no order: sort by its text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, salsa::SalsaValue)]
pub struct Name(Spur);

impl Name {
    pub fn new(db: &dyn Db, text: &str) -> Name {
        Name(db.interner().names.get_or_intern(text))
    }

    /// A small number of its own, for a table by name. Nothing that is shown may depend on it.
    pub fn index(self) -> usize {
        self.0.into_usize()
    }

    pub fn text(self, db: &dyn Db) -> &str {
        db.interner().names.resolve(&self.0)
    }

    /// The text, [`abbreviated`] if it is very long. A class is named in symbols and messages far
    /// more often than the program spells it out, so its full name would multiply their size.
    pub fn short_text(self, db: &dyn Db) -> &str {
        let text = self.text(db);
        if text.len() <= LONGEST_IN_FULL {
            return text;
        }
        let mut known = db.interner().abbreviations.lock().unwrap_or_else(PoisonError::into_inner);
        known.entry(self).or_insert_with(|| Name::new(db, &abbreviated(text))).text(db)
    }
}

const LONGEST_IN_FULL: usize = 256;

/// Very long text gives up its end for a hash of the whole. The result is still longer than any
/// text that is kept in full, so it cannot be taken for one.
pub fn abbreviated(text: &str) -> Cow<'_, str> {
    if text.len() <= LONGEST_IN_FULL {
        return text.into();
    }
    let hash = BuildHasherDefault::<DefaultHasher>::default().hash_one(text);
    format!("{}_{hash:016x}", &text[..text.ceil_char_boundary(LONGEST_IN_FULL)]).into()
}

/// The text behind each [`Name`]. Nothing in it is ever freed, so literals stay out.
pub struct Interner {
    names: ThreadedRodeo<Spur, FxBuildHasher>,
    abbreviations: Mutex<FxHashMap<Name, Name>>,
}

impl Interner {
    pub fn name_count(&self) -> usize {
        self.names.len()
    }
}

impl Default for Interner {
    fn default() -> Interner {
        Interner {
            names: ThreadedRodeo::with_hasher(FxBuildHasher),
            abbreviations: Mutex::default(),
        }
    }
}

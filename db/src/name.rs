//! Interned identifiers.

use std::borrow::Cow;
use std::cell::Cell;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::sync::{Arc, Mutex, PoisonError};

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
        db.interner().intern(text)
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
///
/// Each thread has a clone, and all the clones share their names.
#[derive(Clone)]
pub struct Interner {
    names: Arc<ThreadedRodeo<Spur, FxBuildHasher>>,
    abbreviations: Arc<Mutex<FxHashMap<Name, Name>>>,
    /// Short names with their [`packed`] text. Nearly every function has an `i` or an `x`, and the
    /// threads would contend for the locks on those.
    recent: [Cell<Option<(u64, Name)>>; RECENT_NAMES],
}

const RECENT_NAMES: usize = 64;

impl Interner {
    pub fn name_count(&self) -> usize {
        self.names.len()
    }

    fn intern(&self, text: &str) -> Name {
        let look_up = || Name(self.names.get_or_intern(text));
        let Some(key) = packed(text) else { return look_up() };
        let slot = &self.recent[FxBuildHasher.hash_one(key) as usize % RECENT_NAMES];
        let entry = slot.get().filter(|&(it, _)| it == key).unwrap_or_else(|| (key, look_up()));
        slot.set(Some(entry));
        entry.1
    }
}

/// A number that no other text has, if the text is short enough for that.
fn packed(text: &str) -> Option<u64> {
    let fits = text.len() < size_of::<u64>();
    fits.then(|| text.bytes().fold(1, |number, byte| number << 8 | u64::from(byte)))
}

impl Default for Interner {
    fn default() -> Interner {
        Interner {
            names: Arc::new(ThreadedRodeo::with_hasher(FxBuildHasher)),
            abbreviations: Arc::default(),
            recent: [const { Cell::new(None) }; RECENT_NAMES],
        }
    }
}

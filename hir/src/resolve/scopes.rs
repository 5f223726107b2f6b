//! The local variables in sight at one point of a body.

use quern_db::Name;
use rustc_hash::FxHashMap;

use crate::LocalId;

/// One table and a log to undo it, so a look-up takes the same time at any depth.
pub(super) struct Scopes {
    /// Each name's innermost variable, as an index into `defined`.
    visible: FxHashMap<Name, usize>,
    defined: Vec<Entry>,
    /// Where the innermost scope starts in `defined`.
    scope_start: usize,
}

struct Entry {
    name: Name,
    local: LocalId,
    hides: Option<usize>,
}

/// Stands for the enclosing scope while an inner one is open.
pub(super) struct Outer(usize);

impl Scopes {
    pub fn with_capacity(locals: usize) -> Scopes {
        let visible = FxHashMap::with_capacity_and_hasher(locals, Default::default());
        Scopes { visible, defined: Vec::with_capacity(locals), scope_start: 0 }
    }

    pub fn enter(&mut self) -> Outer {
        Outer(std::mem::replace(&mut self.scope_start, self.defined.len()))
    }

    pub fn leave(&mut self, outer: Outer) {
        for entry in self.defined.drain(self.scope_start..).rev() {
            match entry.hides {
                Some(hidden) => self.visible.insert(entry.name, hidden),
                None => self.visible.remove(&entry.name),
            };
        }
        self.scope_start = outer.0;
    }

    /// Defines a variable, and gives the one that had its name in the same scope, if any.
    pub fn define(&mut self, name: Name, local: LocalId) -> Option<LocalId> {
        let hides = self.visible.insert(name, self.defined.len());
        self.defined.push(Entry { name, local, hides });
        hides.filter(|&hidden| hidden >= self.scope_start).map(|hidden| self.defined[hidden].local)
    }

    pub fn get(&self, name: Name) -> Option<LocalId> {
        self.visible.get(&name).map(|&index| self.defined[index].local)
    }

    pub fn names(&self) -> impl Iterator<Item = Name> {
        self.defined.iter().map(|entry| entry.name)
    }
}

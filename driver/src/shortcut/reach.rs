//! How far the changed signatures of an edit can reach.

use memchr::memmem::Finder;
use quern_db::Db;
use quern_hir::Signature;
use quern_parse::{ItemKind, ItemTree};

/// Searching the file for more names than this is slower than asking salsa about every item.
const MOST_NAMES: usize = 16;

#[derive(Default)]
pub(super) struct Reach {
    pub changes_signatures: bool,
    /// Whether `new` may have other initialisers or constructors to run.
    pub changes_construction: bool,
    /// The names that may now mean something else.
    names: Vec<Finder<'static>>,
}

impl Reach {
    /// Records an item that was added, was removed or changed its signature. Returns `None` if that
    /// change can reach every item.
    pub fn add(
        &mut self,
        db: &dyn Db,
        tree: &ItemTree,
        index: usize,
        signature: &Signature,
    ) -> Option<()> {
        let key = tree.key(index);
        if matches!(key.kind, ItemKind::Class | ItemKind::UnclosedClass) {
            return None;
        }
        self.changes_signatures = true;
        if key.is_member {
            let class = (index..).map(|later| tree.key(later)).find(|later| !later.is_member)?;
            self.changes_construction |= key.kind != ItemKind::Function || key.name == class.name;
        }
        // After a syntax error, the splitter and the parser may disagree about the name.
        key.name.into_iter().try_for_each(|name| self.add_name(name))?;
        match signature {
            Signature::Function(function) => self.add_name(function.name.name.text(db)),
            _ => {
                signature.variables().iter().try_for_each(|it| self.add_name(it.name.name.text(db)))
            }
        }
    }

    fn add_name(&mut self, name: &str) -> Option<()> {
        if !self.names.iter().any(|known| known.needle() == name.as_bytes()) {
            self.names.push(Finder::new(name).into_owned());
        }
        (self.names.len() <= MOST_NAMES).then_some(())
    }

    /// Whether one of the names stands in `text`, other than as the start of a longer one.
    pub fn is_named_in(&self, text: &str) -> bool {
        let text = text.as_bytes();
        self.names.iter().any(|name| {
            let mut ends = name.find_iter(text).map(|start| start + name.needle().len());
            ends.any(|end| !text.get(end).is_some_and(u8::is_ascii_alphanumeric))
        })
    }
}

//! After an edit, asks salsa only about the items that the edit can have reached.
//!
//! Salsa finds out that a result still holds by walking all that it depends on, which in a large
//! program takes many times as long as the rest of a rebuild. But an item sees only the signatures
//! of other items, and only of those whose names it spells. So an edit reaches the items whose text
//! it changed, and, if it changed a signature, those that mention its name.
//!
//! There are two exceptions. A change to a class's header can reach anything, through inheritance.
//! And `new` runs the initialisers and constructors of ancestors that it does not name.

mod changes;
mod reach;

use std::sync::Arc;

use quern_db::{Db, Diagnostic, Site, SourceFile};
use quern_emit::{TargetFunction, TargetLinker, target_function};
use quern_hir::{Place, Signature, signature};
use quern_lower::has_code;
use quern_parse::{Item, ItemKind, ItemTree, item_tree, items};
use quern_ty::{has_diagnostics, signature_diagnostics};

use crate::database::Database;
use changes::Changes;
use reach::Reach;

/// What is known of a file, as it was when it was last checked.
pub(crate) struct Checked {
    tree: Arc<ItemTree>,
    /// In the order of the file's [`items`].
    items: Vec<CheckedItem>,
    /// Their places are an item's index and a site, as an item cannot be kept past an edit.
    signature_diagnostics: Option<Vec<Diagnostic<(u32, Site)>>>,
    linker: Option<TargetLinker>,
}

/// A field that is `None` is not known, and salsa has to be asked for it.
#[derive(Default)]
struct CheckedItem {
    verdict: Option<Verdict>,
    /// The inner `None` is for an item that has no code, such as a class header.
    code: Option<Option<Arc<TargetFunction>>>,
}

struct Verdict {
    signature: Signature,
    has_diagnostics: bool,
}

impl Checked {
    /// Starts with nothing known about any item.
    pub(crate) fn new(db: &dyn Db, file: SourceFile) -> Checked {
        let tree = item_tree(db, file).clone();
        let items = (0..tree.item_count()).map(|_| CheckedItem::default()).collect();
        Checked { tree, items, signature_diagnostics: None, linker: None }
    }

    /// Moves on to the file's present text, and forgets what the edits can have reached.
    /// Returns `None` if they may have reached every item.
    pub(crate) fn follow(mut self, db: &dyn Db, file: SourceFile) -> Option<Checked> {
        let (old_tree, items) = (self.tree, items(db, file));
        self.tree = item_tree(db, file).clone();
        let Changes { removed, added, edited } = Changes::between(&old_tree, &self.tree);
        let mut reach = Reach::default();

        let blanks = added.clone().map(|_| CheckedItem::default());
        for (index, old) in removed.clone().zip(self.items.splice(removed, blanks)) {
            reach.add(db, &old_tree, index, &old.verdict?.signature)?;
        }
        for index in added {
            reach.add(db, &self.tree, index, signature(db, items[index]))?;
        }
        for index in edited {
            let old = std::mem::take(&mut self.items[index]).verdict?.signature;
            let new = signature(db, items[index]);
            // Whether variables have an initialiser shows outside, though not in their signature.
            if old != *new || self.tree.key(index).kind == ItemKind::Variables {
                reach.add(db, &self.tree, index, &old)?;
                reach.add(db, &self.tree, index, new)?;
            }
        }
        self.forget(&reach);
        Some(self)
    }

    fn forget(&mut self, reach: &Reach) {
        if !reach.changes_signatures {
            return;
        }
        (self.signature_diagnostics, self.linker) = (None, None);
        for (index, item) in self.items.iter_mut().enumerate() {
            if reach.is_named_in(&self.tree.text(index)) {
                *item = CheckedItem::default();
            } else if reach.changes_construction {
                item.code = None;
            }
        }
    }

    /// Everything that is wrong with the file, in source order.
    pub(crate) fn diagnostics(&mut self, db: &Database, file: SourceFile) -> Vec<Diagnostic> {
        let items = items(db, file);
        let unknown = items.iter().zip(&mut self.items).filter(|(_, it)| it.verdict.is_none());
        let gather_signature_diagnostics = || {
            let to_index = |place: Place<'_>| (place.item.order(db), place.site);
            self.signature_diagnostics.get_or_insert_with(|| {
                signature_diagnostics(db, file).map(|it| it.map_places(to_index)).collect()
            });
        };
        db.for_each(
            unknown.collect(),
            |db, item, it| it.check(db, item),
            gather_signature_diagnostics,
        );

        let is_faulty = |it: &CheckedItem| it.verdict.as_ref().is_some_and(|it| it.has_diagnostics);
        let faulty = items.iter().zip(&self.items).filter(|(_, checked)| is_faulty(checked));
        let faulty: Vec<_> = faulty.map(|(&item, _)| item).collect();
        let to_place = |(index, site)| Place { item: items[index as usize], site };
        let kept = self.signature_diagnostics.iter().flatten();
        let of_signatures = kept.map(|it| it.clone().map_places(to_place));
        quern_ty::diagnostics(db, file, &faulty, of_signatures)
    }

    /// Appends the target code of a file without errors, unless the target cannot hold it.
    pub(crate) fn append_target_code(
        &mut self,
        db: &Database,
        file: SourceFile,
        program_name: &str,
        out: &mut String,
    ) -> Result<(), Box<Diagnostic>> {
        let items = items(db, file).iter().zip(&mut self.items);
        let unknown = items.filter(|(_, checked)| checked.code.is_none());
        let make_linker = || _ = self.linker.get_or_insert_with(|| TargetLinker::new(db, file));
        db.for_each(unknown.collect(), |db, item, it| it.compile(db, item), make_linker);

        let code = self.items.iter().filter_map(|item| item.code.as_ref()?.as_deref());
        self.linker.as_mut().expect("it has just been made").link(db, file, code, program_name, out)
    }
}

impl CheckedItem {
    fn check<'db>(&mut self, db: &'db dyn Db, item: Item<'db>) {
        let has_diagnostics = has_diagnostics(db, item);
        self.verdict = Some(Verdict { signature: signature(db, item).clone(), has_diagnostics });
    }

    fn compile<'db>(&mut self, db: &'db dyn Db, item: Item<'db>) {
        self.code = Some(has_code(db, item).then(|| target_function(db, item).clone()));
    }
}

//! After an edit, asks salsa only about the items that the edit can have reached.
//!
//! Salsa finds out that a result still holds by walking all that it depends on, which in a large
//! program takes many times as long as the rest of a rebuild. The shortcut rests on one rule:
//!
//! > An item's diagnostics and code depend only on its own text, and on the [`Meanings`] of the
//! > names in that text.
//!
//! So each item's answers are kept with its text and a fingerprint of those meanings, and are used
//! for as long as both are the same. It does not matter what happened in between: an item may have
//! moved, or have been hidden by a comment for a while.

mod audit;
mod meanings;

use std::sync::Arc;

use quern_db::{Db, Diagnostic, Site, SourceFile};
use quern_emit::{BytecodeLinker, TargetFunction, TargetLinker, bytecode, target_function};
use quern_hir::Place;
use quern_lower::{has_code, outline};
use quern_parse::{Item, item_tree, items};
use quern_ty::{function, has_diagnostics, signature_diagnostics};
use quern_vm::bytecode::{LinkError, Program, UnlinkedFunction};
use rustc_hash::FxHashMap;
use salsa::Id;
use salsa::plumbing::AsId;

use crate::database::Database;
use meanings::{Fingerprint, Meanings, Summary};

/// What is known of a file, as it was when it was last checked.
#[derive(Default)]
pub(crate) struct Checked {
    /// In the order of the file's [`items`].
    present: Vec<Known>,
    /// The items that the file has had, and may have again.
    absent: FxHashMap<Id, Known>,
    /// This is `None` after an edit that changed more than bodies.
    whole: Option<Whole>,
    /// It serves for as long as [`Meanings::outline`] is the same.
    target_linker: Option<(Fingerprint, TargetLinker)>,
    /// How often the file has been checked. The first check reuses nothing, so it needs no audit.
    checks: u64,
}

/// What depends on all the items' signatures, and on no body.
struct Whole {
    meanings: Meanings,
    /// Their places are an item's index and a site, as an item cannot be kept past an edit.
    diagnostics: Vec<Diagnostic<(u32, Site)>>,
    bytecode_linker: Option<BytecodeLinker>,
}

struct Known {
    id: Id,
    /// This is `None` until the item's present text has been parsed.
    summary: Option<Summary>,
    /// The meanings that the answers rest on. This is `None` from when the item's text is found to
    /// have changed until its new answers are known.
    fingerprint: Option<Fingerprint>,
    answers: Answers,
    /// The answers under the meanings before these, which come back when a comment is closed.
    former: Option<Box<(Fingerprint, Answers)>>,
}

/// A field that is `None` is not known, and salsa has to be asked for it.
#[derive(Default)]
struct Answers {
    has_diagnostics: Option<bool>,
    target_code: Option<Arc<TargetFunction>>,
    bytecode: Option<Arc<UnlinkedFunction>>,
}

impl Checked {
    /// Moves on to the file's present text, and gives all that is wrong with it, in source order.
    pub(crate) fn diagnostics(&mut self, db: &Database, file: SourceFile) -> Vec<Diagnostic> {
        let items = items(db, file);
        self.checks += 1;
        self.line_up(items);
        self.summarise(db, file);
        self.forget_outdated_answers(db, file);
        let is_unknown = |known: &Known| known.answers.has_diagnostics.is_none();
        self.ask(db, file, is_unknown, |db, item, known| {
            known.answers.has_diagnostics = Some(has_diagnostics(db, item));
        });
        self.audit(db, file);

        let faulty =
            items.iter().zip(&self.present).filter(|it| it.1.answers.has_diagnostics == Some(true));
        let faulty: Vec<Item<'_>> = faulty.map(|(&item, _)| item).collect();
        let to_place = |(index, site)| Place { item: items[index as usize], site };
        let kept = self.whole.iter().flat_map(|whole| &whole.diagnostics);
        quern_ty::diagnostics(db, file, &faulty, kept.map(|it| it.clone().map_places(to_place)))
    }

    /// The parts of the target code of a file without errors, unless the target cannot hold it.
    pub(crate) fn target_code(
        &mut self,
        db: &Database,
        file: SourceFile,
        program_name: &str,
    ) -> Result<Vec<&str>, Box<Diagnostic>> {
        let is_unknown = |known: &Known| known.has_code() && known.answers.target_code.is_none();
        self.ask(db, file, is_unknown, |db, item, known| {
            known.answers.target_code = Some(target_function(db, item).clone());
        });
        let needed = self.whole.as_ref().expect("the file has been checked").meanings.outline;
        if self.target_linker.take_if(|(made_for, _)| *made_for != needed).is_some() {
            // The new linker needs every member's declaration, and salsa would check those memos
            // on one core. Asking for them first spreads that over all cores.
            let is_member = |known: &Known| known.summary().class.is_some();
            self.ask(db, file, is_member, |db, item, _| drop(function(db, item)));
        }
        let code = self.present.iter().filter_map(|known| known.answers.target_code.as_deref());
        let (_, linker) =
            self.target_linker.get_or_insert_with(|| (needed, TargetLinker::new(db, file)));
        linker.link(db, file, code, program_name).map(|(parts, _)| parts)
    }

    /// The bytecode of a file without errors.
    pub(crate) fn program(
        &mut self,
        db: &Database,
        file: SourceFile,
    ) -> Result<Program, LinkError> {
        let is_unknown = |known: &Known| known.has_code() && known.answers.bytecode.is_none();
        self.ask(db, file, is_unknown, |db, item, known| {
            known.answers.bytecode = Some(bytecode(db, item).clone());
        });
        let code = self.present.iter().filter_map(|known| known.answers.bytecode.as_ref());
        match &mut self.whole.as_mut().expect("the file has been checked").bytecode_linker {
            Some(linker) => linker.link(code),
            none => none.insert(BytecodeLinker::new(outline(db, file), code.clone())?).link(code),
        }
    }

    /// How much text the items had that are no longer there. Salsa keeps its results for them too.
    pub(crate) fn absent_bytes(&self) -> usize {
        /// Even the shortest item costs as much as this many bytes more.
        const OVERHEAD: usize = 32;
        // Junk defines nothing and is cheap to keep, though an unclosed comment can make it long.
        let summaries = self.absent.values().filter_map(|known| known.summary.as_ref());
        summaries
            .filter(|it| !it.defined_names().is_empty())
            .map(|it| it.text.len() + OVERHEAD)
            .sum()
    }

    /// Puts what is known in the order of `items`, whichever of them have come, gone or moved.
    fn line_up(&mut self, items: &[Item<'_>]) {
        // Moving thousands of entries through the table takes long, so both unchanged ends stay.
        let is_same = |(known, item): &(&Known, &Item<'_>)| known.id == item.as_id();
        let start = self.present.iter().zip(items).take_while(is_same).count();
        let from_end = self.present[start..].iter().rev().zip(items[start..].iter().rev());
        let after = from_end.take_while(is_same).count();
        let (old, new) = (start..self.present.len() - after, &items[start..items.len() - after]);
        if old.is_empty() && new.is_empty() {
            return;
        }
        self.whole = None;
        self.absent.extend(self.present.drain(old).map(|known| (known.id, known)));
        let ids = new.iter().map(AsId::as_id);
        let new = ids.map(|id| self.absent.remove(&id).unwrap_or_else(|| Known::nothing(id)));
        self.present.splice(start..start, new);
    }

    /// Parses the items whose text has changed, and finds out whether that shows outside them.
    fn summarise(&mut self, db: &Database, file: SourceFile) {
        let (tree, mut earlier) = (item_tree(db, file), Vec::new());
        for (index, known) in self.present.iter_mut().enumerate() {
            // Without a fingerprint, its answers are from a check that was stopped halfway.
            let is_outdated =
                |it: &mut Summary| known.fingerprint.is_none() || *it.text != tree.text(index);
            if let Some(summary) = known.summary.take_if(is_outdated) {
                *known = Known::nothing(known.id);
                earlier.push((index, summary.interface));
            }
        }
        // It is taken out meanwhile, so that being stopped halfway cannot leave it outdated.
        let whole = self.whole.take();
        self.ask(
            db,
            file,
            |known| known.summary.is_none(),
            |db, item, known| {
                known.summary = Some(Summary::new(db, item, has_code(db, item)));
                // This will be needed too, and the item is in the processor's cache now.
                known.answers.has_diagnostics = Some(has_diagnostics(db, item));
            },
        );
        let is_same =
            |(index, interface): (usize, _)| self.present[index].summary().interface == interface;
        self.whole = whole.filter(|_| earlier.into_iter().all(is_same));
    }

    /// Gives each item the fingerprint of what its names mean now, and the answers that go with it.
    fn forget_outdated_answers(&mut self, db: &Database, file: SourceFile) {
        let meanings_may_differ = self.whole.is_none();
        let whole = self.whole.get_or_insert_with(|| {
            let to_index = |place: Place<'_>| (place.item.order(db), place.site);
            Whole {
                meanings: Meanings::new(db, file, self.present.iter().map(Known::summary)),
                diagnostics: signature_diagnostics(db, file)
                    .map(|it| it.map_places(to_index))
                    .collect(),
                bytecode_linker: None,
            }
        });
        for (index, known) in self.present.iter_mut().enumerate() {
            if meanings_may_differ || known.fingerprint.is_none() {
                known.move_to(whole.meanings.fingerprint(known.summary(), index));
            }
        }
    }

    /// Has `learn` ask salsa about each item that `is_unknown` picks.
    fn ask(
        &mut self,
        db: &Database,
        file: SourceFile,
        is_unknown: impl Fn(&Known) -> bool,
        learn: impl for<'db> Fn(&'db dyn Db, Item<'db>, &mut Known) + Sync,
    ) {
        let unknown =
            items(db, file).iter().zip(&mut self.present).filter(|(_, it)| is_unknown(it));
        db.for_each(unknown.collect(), |db, item, known| learn(db, item, known));
    }
}

impl Known {
    fn nothing(id: Id) -> Known {
        Known { id, summary: None, fingerprint: None, answers: Answers::default(), former: None }
    }

    /// Keeps only the answers that hold under these meanings.
    fn move_to(&mut self, meanings: Fingerprint) {
        let Some(old) = self.fingerprint.replace(meanings).filter(|&old| old != meanings) else {
            return;
        };
        let former = self.former.replace(Box::new((old, std::mem::take(&mut self.answers))));
        if let Some(former) = former.filter(|former| former.0 == meanings) {
            self.answers = former.1;
        }
    }

    fn summary(&self) -> &Summary {
        self.summary.as_ref().expect("the item has been parsed")
    }

    fn has_code(&self) -> bool {
        self.summary().has_code
    }
}

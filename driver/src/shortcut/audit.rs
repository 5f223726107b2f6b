//! Holds the shortcut to its rule. A new query that breaks it fails the first test that edits.

use quern_db::{Severity, SourceFile};
use quern_emit::{bytecode, target_function};
use quern_lower::outline;
use quern_parse::items;
use quern_ty::{has_diagnostics, signature_diagnostics};

use super::Checked;
use crate::database::Database;

impl Checked {
    /// In a debug build, asserts that every answer which has been kept is what salsa would give.
    ///
    /// It asks a database of its own, so that the real one does the same work in every build.
    pub(super) fn audit(&self, db: &Database, file: SourceFile) {
        if !cfg!(debug_assertions) || self.checks == 1 {
            return;
        }
        let (contents, dialect, plain) =
            (file.contents(db).clone(), file.dialect(db), Database::default());
        let (db, file) = (&plain, SourceFile::new(&plain, contents, dialect));
        for (&item, known) in items(db, file).iter().zip(&self.present) {
            let (answers, text) = (&known.answers, item.text(db));
            assert_eq!(answers.has_diagnostics, Some(has_diagnostics(db, item)), "for {text}");
        }
        let kept = self.whole.iter().flat_map(|whole| &whole.diagnostics);
        assert_eq!(kept.count(), signature_diagnostics(db, file).count());

        // Only a file without errors can be lowered.
        let found =
            quern_ty::diagnostics(db, file, items(db, file), signature_diagnostics(db, file));
        if found.iter().any(|diagnostic| diagnostic.severity() == Severity::Error) {
            return;
        }
        if let (Some((made_for, linker)), Some(whole)) = (&self.target_linker, &self.whole) {
            assert!(*made_for != whole.meanings.outline || linker.outline == *outline(db, file));
        }
        for (&item, known) in items(db, file).iter().zip(&self.present) {
            let (answers, text) = (&known.answers, item.text(db));
            assert!(
                answers.target_code.iter().all(|it| it == target_function(db, item)),
                "for {text}"
            );
            assert!(answers.bytecode.iter().all(|it| it == bytecode(db, item)), "for {text}");
        }
    }
}

//! The changes that an editor can offer for a diagnostic.

use std::ops::Range;

use crate::{Compiler, Diagnostic, Severity};

/// A change that mends one mistake.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Repair {
    /// The bytes to replace.
    pub range: Range<usize>,
    /// What to put there.
    pub text: String,
}

/// The repairs for one of a file's diagnostics: one for each place where it found the mistake.
pub fn repairs(compiler: &Compiler, name: &str, diagnostic: &Diagnostic) -> Vec<Repair> {
    let respelling = || Vec::from_iter(diagnostic.respelling.clone());
    let Ok((db, file)) = compiler.source_file(name) else { return respelling() };
    let (text, dialect) = (file.text(db), file.dialect(db));
    let repeats = diagnostic.related.iter().filter(|label| label.text == quern_db::REPEAT);
    let repair_at = |range: Range<usize>| {
        if let Some(text) = diagnostic.replacement.clone() {
            return Some(Repair { range, text });
        }
        // A table knows only the look of a line, so it is asked only where there is an error.
        if diagnostic.severity != Severity::Error {
            return None;
        }
        quern_parse::repair(dialect, text, range).map(|(range, text)| Repair { range, text })
    };
    let labels = [&diagnostic.primary].into_iter().chain(repeats);
    let found: Vec<_> =
        labels.filter_map(|label| repair_at(label.start.offset..label.end.offset)).collect();
    if found.is_empty() { respelling() } else { found }
}

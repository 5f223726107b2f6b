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
    let Ok((db, file)) = compiler.source_file(name) else {
        return Vec::from_iter(diagnostic.respelling.clone());
    };
    let (text, dialect) = (file.text(db), file.dialect(db));
    let repeats = diagnostic.related.iter().filter(|label| label.text == quern_db::REPEAT);
    let repair_at = |range: Range<usize>| {
        if let Some(text) = diagnostic.replacement.clone() {
            return Some(Repair { range, text });
        }
        // A table knows only the look of a line, so it is asked only where there is an error.
        if diagnostic.severity == Severity::Error
            && let Some((range, text)) = quern_parse::repair(dialect, text, range.clone())
        {
            return Some(Repair { range, text });
        }
        misspelt_keyword(text, range, diagnostic.hint.as_deref()?)
    };
    let labels = [&diagnostic.primary].into_iter().chain(repeats);
    labels.filter_map(|label| repair_at(label.start.offset..label.end.offset)).collect()
}

/// For the parser's hint that a word is nearly a keyword. The error may underline only what follows
/// that word, so the word is looked for in its line.
fn misspelt_keyword(text: &str, place: Range<usize>, hint: &str) -> Option<Repair> {
    const REACH: usize = 200;
    let words = hint.strip_prefix('`')?.strip_suffix("`?")?;
    let (written, meant) = words.split_once("` is no keyword; did you mean `")?;
    let start = text.ceil_char_boundary(place.start.saturating_sub(REACH));
    let start = text[start..place.start].rfind(['\n', '\r']).map_or(start, |at| start + at + 1);
    let line = &text[start..text.floor_char_boundary(place.end.min(place.start + REACH))];
    let word =
        line.split(|it: char| !it.is_alphanumeric() && it != '_').find(|&it| it == written)?;
    let start = start + (word.as_ptr().addr() - line.as_ptr().addr());
    Some(Repair { range: start..start + word.len(), text: meant.to_owned() })
}

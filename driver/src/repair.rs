//! The changes that an editor can offer for a diagnostic.

use std::ops::Range;

use quern_parse::closest;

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
    let Ok(text) = compiler.text(name) else { return Vec::new() };
    let dialect = compiler.source_file(name).ok().map(|(db, file)| file.dialect(db));
    let repeats = diagnostic.related.iter().filter(|label| label.text == quern_db::REPEAT);
    let repair_at = |range: Range<usize>| {
        if let Some(text) = diagnostic.replacement.clone() {
            return Some(Repair { range, text });
        }
        // A table knows only the look of a line, so it is asked only where there is an error.
        let by_table = dialect.filter(|_| diagnostic.severity == Severity::Error);
        let by_table =
            by_table.and_then(|dialect| quern_parse::repair(dialect, text, range.clone()));
        let by_table = by_table.map(|(range, text)| Repair { range, text });
        by_table.or_else(|| respelling(text, range, diagnostic.hint.as_deref()?))
    };
    let labels = [&diagnostic.primary].into_iter().chain(repeats);
    labels.filter_map(|label| repair_at(label.start.offset..label.end.offset)).collect()
}

/// For a hint that ends in the word that was probably meant. The diagnostic may underline more
/// than the misspelt word, or only what follows it, so that word is looked for in its line.
fn respelling(text: &str, place: Range<usize>, hint: &str) -> Option<Repair> {
    const REACH: usize = 200;
    let meant =
        hint.split_once("did you mean `")?.1.strip_suffix("`?").filter(|it| !it.contains('`'))?;
    let is_in_word = |it: char| it.is_alphanumeric() || "_.:@$".contains(it);
    let is_one_word = !place.is_empty() && text[place.clone()].chars().all(is_in_word);
    // `ADD` is as likely to mean `ADDF` as `ADDI`.
    if meant.strip_suffix('I').is_some_and(|stem| stem.eq_ignore_ascii_case(&text[place.clone()])) {
        return None;
    }
    if is_one_word && hint.starts_with("did") {
        return Some(Repair { range: place, text: meant.to_owned() });
    }
    let start = text.ceil_char_boundary(place.start.saturating_sub(REACH));
    let start = text[start..place.start].rfind(['\n', '\r']).map_or(start, |at| start + at + 1);
    let line = &text[start..text.floor_char_boundary(place.end.min(place.start + REACH))];
    let written = closest(meant, line.split(|it| !is_in_word(it)))?;
    let start = start + (written.as_ptr().addr() - line.as_ptr().addr());
    Some(Repair { range: start..start + written.len(), text: meant.to_owned() })
}

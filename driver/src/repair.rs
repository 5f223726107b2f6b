//! The changes that an editor can offer for a diagnostic.
//!
//! A diagnostic or a table proposes a repair from how the text looks. It is then tried on a copy of
//! the file, and offered only if it does not swap one error for another.

use std::ops::Range;

use quern_db::{Dialect, SourceFile};

use crate::assembly::repair_line;
use crate::database::Database;
use crate::error::contain_panics;
use crate::shortcut::Checked;
use crate::{Compiler, Diagnostic, Error, Severity};

/// How many bytes the trials for all of a file's diagnostics may compile. In a long file with many
/// errors, only the first ones get repairs.
const MOST_TRIED: usize = 4 << 20;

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
        return Vec::from_iter(repair_of_target_code(compiler, name, diagnostic));
    };
    let Ok(report) = compiler.check(name) else { return Vec::new() };
    let (text, dialect, all) = (file.text(db), file.dialect(db), report.diagnostics());
    if !all.iter().take(1 + MOST_TRIED / text.len().max(1)).any(|it| it == diagnostic) {
        return Vec::new();
    }
    let others = all.iter().filter(|&it| it != diagnostic).flat_map(places).map(|it| it.start);
    let sound = || Ok::<_, Error>(tried(db, file, proposals(dialect, text, diagnostic), others));
    contain_panics(sound).unwrap_or_default()
}

fn repair_of_target_code(compiler: &Compiler, name: &str, found: &Diagnostic) -> Option<Repair> {
    let (text, target) = (compiler.text(name).ok()?, compiler.target_of(name)?);
    repair_line(text, target, found.primary.start.offset).or_else(|| found.respelling.clone())
}

fn places(diagnostic: &Diagnostic) -> impl Iterator<Item = Range<usize>> {
    let repeats = diagnostic.related.iter().filter(|label| label.text == quern_db::REPEAT);
    [&diagnostic.primary].into_iter().chain(repeats).map(|it| it.start.offset..it.end.offset)
}

/// The repairs that look right, in order and without overlaps.
fn proposals(dialect: Dialect, text: &str, diagnostic: &Diagnostic) -> Vec<Repair> {
    // A name that the program defines, though out of sight, is no word of another language.
    let is_defined = diagnostic.code == quern_db::Code::UnknownName.name()
        && diagnostic.related.iter().any(|label| label.text != quern_db::REPEAT);
    let repair_at = |range: Range<usize>| match diagnostic.replacement.clone() {
        Some(text) => Some(Repair { range, text }),
        None if diagnostic.severity != Severity::Error || is_defined => None,
        None => quern_parse::repair(dialect, text, diagnostic.code, range)
            .map(|(range, text)| Repair { range, text }),
    };
    let mut found: Vec<_> = places(diagnostic).filter_map(repair_at).collect();
    if found.is_empty() {
        found.extend(diagnostic.respelling.clone());
    }
    found.sort_by_cached_key(|it| it.range.start);
    found.dedup_by(|next, last| next.range.start < last.range.end || next == last);
    found
}

/// Makes all the repairs in a copy of the file, and keeps those whose lines are then sound. Errors
/// may remain there if they started at one of the `known` offsets, or are the next to be repaired.
fn tried(
    db: &Database,
    file: SourceFile,
    repairs: Vec<Repair>,
    known: impl Iterator<Item = usize>,
) -> Vec<Repair> {
    if repairs.is_empty() {
        return repairs;
    }
    let (mut text, dialect) = (file.text(db).to_string(), file.dialect(db));
    repairs.iter().rev().for_each(|it| text.replace_range(it.range.clone(), &it.text));
    let moved = |offset: usize| {
        let earlier = repairs.iter().take_while(|it| it.range.start < offset);
        earlier.fold(offset, |at, it| (at + it.text.len()).saturating_sub(it.range.len()))
    };
    let known: Vec<_> = known.map(moved).collect();

    let db = db.successor();
    let copy = SourceFile::new(&db, text.as_str().into(), dialect);
    let mut errors = Vec::new();
    for error in Checked::default().diagnostics(&db, copy) {
        let repeats = error.secondary.iter().filter(|it| it.is_repeat());
        let places = [&error.primary].into_iter().chain(repeats).map(|it| it.place.range());
        let is_error = error.severity() == quern_db::Severity::Error;
        let new = places.filter(|it| is_error && !known.contains(&it.start));
        errors.extend(new.map(|place| (error.code.name(), place)));
    }

    let is_sound = |repair: &&Repair| {
        let start = moved(repair.range.start);
        let end = start + repair.text.len();
        let line_start = text[..start].rfind(['\n', '\r']).map_or(0, |at| at + 1);
        let line_end = text[end..].find(['\n', '\r']).map_or(text.len(), |at| end + at);
        let is_apart = |it: &Range<usize>| it.end < start || it.start > end;
        let mut near = errors.iter().filter(|(_, it)| (line_start..=line_end).contains(&it.start));
        near.all(|(code, place)| {
            let next = quern_parse::repair(dialect, &text, code, place.clone());
            is_apart(place) && next.is_some_and(|(range, _)| is_apart(&range))
        })
    };
    repairs.iter().filter(is_sound).cloned().collect()
}

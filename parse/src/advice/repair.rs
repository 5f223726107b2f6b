//! The mistakes that have one certain repair, which an editor can make for the user.
//!
//! Each language lists its tables, which are the `.repairs` files. A line of one is a
//! [pattern](super::pattern), ` ⇒ `, and the text to put in place of the part between `«` and `»`.
//! In that text, `@` stands for the variable or the field just before the `«`. The first line that fits
//! wins. An operator is replaced only where that cannot change how the operands are grouped.

use std::ops::Range;

use quern_db::Dialect;

use super::pattern::Line;
use crate::Syntax;

/// What to replace, and with what, to mend the error that was reported at `place`.
pub fn repair(dialect: Dialect, text: &str, place: Range<usize>) -> Option<(Range<usize>, String)> {
    let line = Line::around(text, place.start);
    Syntax::of(dialect).repairs.iter().flat_map(|table| table.lines()).find_map(|entry| {
        let (pattern, replacement) = entry.split_once(" ⇒")?;
        let (before, rest) = pattern.split_once('«')?;
        let (faulty, after) = rest.split_once('»')?;
        let mut matches = line.matches_in_parts([before, faulty, after].map(str::trim));
        let [before, faulty, _] =
            matches.find(|[first, _, last]| first.start <= place.end && place.start <= last.end)?;
        let is_in_variable = |it: char| it.is_alphanumeric() || "_.".contains(it);
        let variable =
            text[before].rsplit(|it| !is_in_variable(it)).next().filter(|it| !it.starts_with('.'));
        let replacement = replacement.trim();
        let replacement = if replacement.contains('@') {
            replacement.replace('@', variable?)
        } else {
            replacement.to_owned()
        };
        Some(spaced(text, faulty, &replacement))
    })
}

/// Adds and removes the blanks around a replacement, so that it reads as if it had been typed.
fn spaced(text: &str, faulty: Range<usize>, replacement: &str) -> (Range<usize>, String) {
    let (start, end) = (faulty.end - text[faulty.clone()].trim_start().len(), faulty.end);
    let (before, after) = (&text[..start], &text[end..]);
    let follows_blank = before.ends_with(char::is_whitespace);
    // `not a` becomes `!a`, and a word that is removed leaves only one of its two blanks.
    if replacement == "!" || replacement.is_empty() && follows_blank {
        return (start..end + usize::from(after.starts_with(' ')), replacement.to_owned());
    }
    let is_operator = replacement.starts_with(['=', '!', '<', '>', '&', '|', '-'])
        || matches!(replacement, "and" | "or" | "not");
    let is_in_word = |it: char| it.is_alphanumeric() || it == '_';
    let joins_words = before.ends_with(is_in_word)
        && replacement.chars().chain(after.chars()).next().is_some_and(is_in_word);
    let blank = |is_needed| if is_needed { " " } else { "" };
    let left = blank(joins_words || is_operator && !follows_blank && !before.ends_with(['(', '=']));
    let right = blank(is_operator && !after.starts_with([' ', '\t', '\n', '\r', ';', ')']));
    (start..end, format!("{left}{replacement}{right}"))
}

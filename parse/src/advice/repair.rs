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
        let is_in_place = |it: char| it.is_alphanumeric() || "_.".contains(it);
        let place =
            text[before].rsplit(|it| !is_in_place(it)).next().filter(|it| !it.starts_with('.'));
        let replacement = replacement.trim();
        let replacement = if replacement.contains('@') {
            replacement.replace('@', place?)
        } else {
            replacement.to_owned()
        };
        Some(spaced(text, faulty, replacement))
    })
}

/// An operator gets a blank on each side, which also keeps a word from running into its neighbours.
fn spaced(text: &str, faulty: Range<usize>, mut replacement: String) -> (Range<usize>, String) {
    let mut faulty = faulty.end - text[faulty.clone()].trim_start().len()..faulty.end;
    let follows_blank = text[..faulty.start].ends_with(char::is_whitespace);
    if replacement == "!" || replacement.is_empty() && follows_blank {
        faulty.end += usize::from(text[faulty.end..].starts_with(' '));
        return (faulty, replacement);
    }
    let is_infix = replacement.starts_with(['=', '!', '<', '>', '&', '|', '-'])
        || matches!(&*replacement, "and" | "or");
    if is_infix && !follows_blank {
        replacement.insert(0, ' ');
    }
    if (is_infix || replacement == "not")
        && !text[faulty.end..].starts_with([' ', '\t', '\n', '\r', ';', ')'])
    {
        replacement.push(' ');
    }
    (faulty, replacement)
}

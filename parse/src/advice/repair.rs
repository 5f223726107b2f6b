//! The mistakes that have one certain repair, which an editor can make for the user.
//!
//! Each language lists its tables, which are the `.repairs` files. A line of one is a
//! [pattern](super::pattern), ` ⇒ `, and the text to put in place of the part between `«` and `»`.
//! In that text, `@` stands for what the pattern matched before the `«`. The first line that fits wins.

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
        let replacement = replacement.trim().replace('@', text[before].trim());
        Some(spaced(text, faulty, replacement))
    })
}

/// An operator gets a blank on each side, which also keeps a word from running into its neighbours.
fn spaced(text: &str, faulty: Range<usize>, mut replacement: String) -> (Range<usize>, String) {
    let faulty = faulty.end - text[faulty.clone()].trim_start().len()..faulty.end;
    let is_operator = replacement.starts_with(['=', '!', '<', '>', '&', '|'])
        || matches!(&*replacement, "and" | "or");
    if is_operator && replacement != "!" && !text[..faulty.start].ends_with(char::is_whitespace) {
        replacement.insert(0, ' ');
    }
    let may_run_on = is_operator && replacement != "!" || replacement == "not";
    if may_run_on && !text[faulty.end..].starts_with([' ', '\t', '\n', '\r', ';', ')']) {
        replacement.push(' ');
    }
    (faulty, replacement)
}

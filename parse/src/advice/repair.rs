//! The mistakes that have one certain repair, which an editor can make for the user.
//!
//! Each language lists its tables, which are the `.repairs` files. A line of one is a
//! [pattern](super::pattern), ` ⇒ `, and the text to put in place of the part between `«` and `»`.
//! The first line that fits wins.
//!
//! - In the text, `$1` stands for the first part between `⟨` and `⟩`, and so on. `%1` is the same in
//!   brackets, unless it is a single operand.
//! - `‸` in a pattern is where the error must start. Without it, the error must touch the match.
//! - The lines under a heading such as `[unknown-name]` serve only the errors with that code.
//!
//! The driver tries each repair, and drops one that leaves an error. So a line need not mind the
//! types, but it must never give a valid program that means something else than was intended.

use std::ops::Range;

use quern_db::Dialect;

use super::pattern::{Line, Marks};
use super::{braces, phrase};
use crate::Syntax;

/// What to replace, and with what, to mend the error with this code that was reported at `place`.
pub fn repair(
    dialect: Dialect,
    text: &str,
    code: &str,
    place: Range<usize>,
) -> Option<(Range<usize>, String)> {
    if code == quern_db::Code::UnclosedBlock.name() {
        return braces::closing_brace(text, place.start);
    }
    let line = Line::around(text, place.start);
    let fits = |(found, marks): &(Range<usize>, Marks<'_>)| match marked(marks, "‸").next() {
        Some(start) => start == place.start,
        None => found.start <= place.end && place.start <= found.end,
    };
    let tables = Syntax::of(dialect).repairs.iter();
    tables.flat_map(|table| entries(table, code)).find_map(|(pattern, template)| {
        // A line's start passes for a statement's, which is good enough only for a hint.
        if pattern.contains("START") && line.continues_expression() {
            return None;
        }
        let (_, marks) = line.marked_matches(pattern).find(fits)?;
        let parts = |open, close| marked(&marks, open).zip(marked(&marks, close));
        let (start, end) = parts("«", "»").next()?;
        let kept: Vec<_> = parts("⟨", "⟩").map(|(start, end)| &text[start..end]).collect();
        let replacement = filled(template.trim(), &kept);
        let comments = |code: &str| code.matches("/*").count();
        let keeps_comments = comments(&replacement) >= comments(&text[start..end]);
        keeps_comments.then(|| spaced(text, start..end, &replacement))
    })
}

/// The patterns of a table that serve this code, each with its template.
fn entries<'a>(table: &'a str, code: &str) -> impl Iterator<Item = (&'a str, &'a str)> {
    let mut serves = true;
    table.lines().filter_map(move |line| {
        if let Some(heading) = line.strip_prefix('[').and_then(|it| it.strip_suffix(']')) {
            serves = heading == code;
        }
        line.split_once(" ⇒").filter(|_| serves)
    })
}

fn marked(marks: &Marks<'_>, wanted: &str) -> impl Iterator<Item = usize> {
    marks.iter().filter(move |(mark, _)| *mark == wanted).map(|&(_, offset)| offset)
}

fn filled(template: &str, kept: &[&str]) -> String {
    let (mut text, mut rest) = (String::new(), template);
    while let Some(at) = rest.find(['$', '%']) {
        let part = kept[usize::from(rest.as_bytes()[at + 1] - b'1')];
        let is_bare = rest[at..].starts_with('$') || phrase::is_operand(part);
        let (open, close) = if is_bare { ("", "") } else { ("(", ")") };
        text.extend([&rest[..at], open, part, close]);
        rest = &rest[at + 2..];
    }
    text + rest
}

/// Adds and removes the blanks around a replacement, so that it reads as if it had been typed.
fn spaced(text: &str, faulty: Range<usize>, replacement: &str) -> (Range<usize>, String) {
    let Range { start, end } = faulty;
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

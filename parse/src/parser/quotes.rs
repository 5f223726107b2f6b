//! A quote too few or too many turns the strings of its line into code, and the code into strings.

use std::ops::Range;

use quern_db::{Code, Diagnostic};

/// Leaves one error for each unclosed string, and drops the others of the lines that it spoils.
pub(super) fn drop_follow_ons(text: &str, diagnostics: &mut Vec<Diagnostic>) {
    let mut spoilt: Vec<Spoilt> = Vec::new();
    for unclosed in diagnostics.iter_mut().filter(|it| it.code == Code::UnclosedString) {
        let string = unclosed.primary.place.range();
        let line_start = text[..string.start].rfind(['\n', '\r']).map_or(0, |at| at + 1);
        // A mistake before the line's first quote stands, and being earlier it decides the status.
        let first_quote = line_start + text[line_start..].find('"').unwrap_or_default();
        if first_quote < string.start {
            unclosed.hint =
                Some("the `\"` that is missing may be an earlier one of this line".into());
        }
        match spoilt.last_mut() {
            Some(above) if above.goes_on_at(text, line_start) => above.lines.end = string.end,
            _ => spoilt.push(Spoilt { lines: first_quote..string.end, string }),
        }
    }
    diagnostics.retain(|diagnostic| {
        let place = diagnostic.primary.place.range();
        let nearest = spoilt.get(spoilt.partition_point(|it| it.lines.end < place.start));
        nearest.is_none_or(|it| {
            place.start < it.lines.start
                || diagnostic.code == Code::UnclosedString && place == it.string
        })
    });
}

struct Spoilt {
    string: Range<usize>,
    lines: Range<usize>,
}

impl Spoilt {
    /// Whether the string was meant to go on in this line. One that ends like a statement was not.
    fn goes_on_at(&self, text: &str, line_start: usize) -> bool {
        text[self.string.end..line_start].trim_start().is_empty()
            && !text[self.string.clone()].trim_end().ends_with([';', '{', '}'])
    }
}

//! The line index, which turns byte offsets into lines and columns.

use std::borrow::Cow;
use std::iter;
use std::ops::Range;
use std::sync::OnceLock;

use crate::Position;

/// A long line is measured from running totals that are kept every this many bytes. Otherwise the
/// many positions of one very long line would take quadratic time.
const STRIDE: usize = 256;

/// A text and where its lines start. Lines are counted from 1, and end in LF, CRLF or CR.
pub struct Lines<'t> {
    text: Cow<'t, str>,
    starts: Vec<usize>,
    /// For each unit, the width of the text before each multiple of [`STRIDE`].
    totals: [OnceLock<Vec<usize>>; 3],
}

/// What a column counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ColumnUnit {
    /// Bytes of UTF-8.
    Utf8,
    /// Code units of UTF-16, of which an emoji takes two.
    Utf16,
    /// Unicode characters, as in Quern's own messages.
    Character,
}

impl<'t> Lines<'t> {
    /// Indexes a borrowed text.
    pub fn new(text: &'t str) -> Lines<'t> {
        Lines::of(text.into())
    }

    /// Indexes a text that is going to be edited.
    pub fn owning(text: String) -> Lines<'t> {
        Lines::of(text.into())
    }

    fn of(text: Cow<'t, str>) -> Lines<'t> {
        let starts = iter::once(0).chain(starts_after_breaks(&text, 0..text.len())).collect();
        Lines { text, starts, totals: Default::default() }
    }

    /// The whole text.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// How many lines there are. A text that ends in a line ending has an empty last line.
    pub fn count(&self) -> usize {
        self.starts.len()
    }

    /// The line that holds a byte offset.
    pub fn line_of(&self, offset: usize) -> usize {
        self.starts.partition_point(|&start| start <= offset)
    }

    /// The bytes of a line, without its ending.
    pub fn range(&self, line: usize) -> Range<usize> {
        let start = self.starts[line - 1];
        let next = self.starts.get(line).copied().unwrap_or(self.text.len());
        start..start + self.text[start..next].trim_end_matches(['\n', '\r']).len()
    }

    /// How many columns a range of bytes takes.
    pub fn width(&self, range: Range<usize>, unit: ColumnUnit) -> usize {
        let bytes = self.text.as_bytes();
        if range.len() <= STRIDE || unit == ColumnUnit::Utf8 {
            return unit.width(&bytes[range]);
        }
        let totals = self.totals[unit as usize].get_or_init(|| {
            let totals = bytes.chunks(STRIDE).scan(0, |total, chunk| {
                *total += unit.width(chunk);
                Some(*total)
            });
            iter::once(0).chain(totals).collect()
        });
        let before = |at: usize| totals[at / STRIDE] + unit.width(&bytes[at - at % STRIDE..at]);
        before(range.end) - before(range.start)
    }

    /// Replaces a range of bytes, and searches only the new text for line endings.
    pub fn replace(&mut self, old: Range<usize>, replacement: &str) {
        self.text.to_mut().replace_range(old.clone(), replacement);
        self.totals = Default::default();

        // The byte before the edit is looked at again, as a CR there may have won or lost its LF.
        let from = old.start.saturating_sub(1);
        let stale = self.line_of(from)..self.line_of(old.end);
        for start in &mut self.starts[stale.end..] {
            *start = *start - old.len() + replacement.len();
        }
        let fresh = starts_after_breaks(&self.text, from..old.start + replacement.len());
        self.starts.splice(stale, fresh);
    }

    pub(crate) fn position(&self, offset: usize) -> Position {
        let offset = self.text.floor_char_boundary(offset);
        let line = self.line_of(offset);
        let column = self.width(self.starts[line - 1]..offset, ColumnUnit::Character) + 1;
        Position { offset, line, column }
    }
}

impl ColumnUnit {
    /// How many columns some UTF-8 takes. A character is counted at its first byte.
    pub fn width(self, bytes: &[u8]) -> usize {
        let characters = || bytes.iter().filter(|&byte| byte & 0b1100_0000 != 0b1000_0000).count();
        match self {
            ColumnUnit::Utf8 => bytes.len(),
            // The characters that take four bytes are those that take two units of UTF-16.
            ColumnUnit::Utf16 => characters() + bytes.iter().filter(|&&byte| byte >= 0xf0).count(),
            ColumnUnit::Character => characters(),
        }
    }
}

/// Where a line starts after each line ending whose last byte is in `range`.
fn starts_after_breaks(text: &str, range: Range<usize>) -> impl Iterator<Item = usize> {
    let (bytes, from) = (text.as_bytes(), range.start);
    memchr::memchr2_iter(b'\n', b'\r', &bytes[range])
        .map(move |index| from + index)
        .filter(|&at| !bytes[at..].starts_with(b"\r\n"))
        .map(|at| at + 1)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lines_end_three_ways_and_columns_count_characters() {
        let text = format!("a\nb\r\nc\r{}x", "ž😀".repeat(100));
        let lines = Lines::new(&text);
        let place = |needle| {
            let position = lines.position(text.find(needle).unwrap());
            (position.line, position.column)
        };
        assert_eq!(['a', 'b', 'c', 'x'].map(place), [(1, 1), (2, 1), (3, 1), (4, 201)]);
        assert_eq!(&text[lines.range(2)], "b");
    }

    #[test]
    fn a_long_line_is_measured_anew_after_an_edit() {
        let mut lines = Lines::owning("ž😀".repeat(100));
        let widths = |lines: &Lines<'_>| {
            [ColumnUnit::Utf8, ColumnUnit::Utf16, ColumnUnit::Character]
                .map(|unit| lines.width(2..lines.text().len(), unit))
        };
        assert_eq!(widths(&lines), [598, 299, 199]);
        lines.replace(2..6, "abcd");
        assert_eq!(widths(&lines), [598, 301, 202]);
    }
}

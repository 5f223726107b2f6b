//! A document's text, and the one place where positions become byte offsets and back.
//!
//! The text is exactly the client's. So a byte-order mark, if the client sends one, is a character
//! of the first line like any other.

use std::cell::Cell;
use std::ops::Range;

use serde::{Deserialize, Serialize};

pub struct Text {
    string: String,
    encoding: Encoding,
    /// Lines end in LF, CRLF or CR.
    line_starts: Vec<usize>,
    /// The offset and the column that were found last. Counting on from there keeps the many
    /// positions of one very long line from taking quadratic time.
    landmark: Cell<(usize, usize)>,
}

/// The unit that the client counts columns in.
#[derive(Clone, Copy, Default, Serialize)]
pub enum Encoding {
    #[serde(rename = "utf-8")]
    Utf8,
    #[default]
    #[serde(rename = "utf-16")]
    Utf16,
}

/// A place as the protocol gives it. Both numbers start at 0.
#[derive(Clone, Copy, Default, Serialize, Deserialize)]
pub struct Position {
    pub line: usize,
    pub character: usize,
}

/// The protocol's `Range`, named apart from a range of bytes.
#[derive(Clone, Copy, Default, Serialize, Deserialize)]
pub struct Span {
    pub start: Position,
    pub end: Position,
}

impl Text {
    pub fn new(string: String, encoding: Encoding) -> Text {
        let mut line_starts = vec![0];
        line_starts.extend(starts_after_breaks(&string, 0..string.len()));
        Text { string, encoding, line_starts, landmark: Cell::default() }
    }

    pub fn as_str(&self) -> &str {
        &self.string
    }

    /// Replaces a span, or else the whole text.
    pub fn replace(&mut self, span: Option<Span>, replacement: &str) {
        let old = span.map_or(0..self.string.len(), |span| self.range(span));
        self.string.replace_range(old.clone(), replacement);
        self.landmark.take();

        // The byte before the edit is looked at again, as a CR there may have won or lost its LF.
        let from = old.start.saturating_sub(1);
        let stale = self.line_of(from) + 1..self.line_of(old.end) + 1;
        for start in &mut self.line_starts[stale.end..] {
            *start = *start - old.len() + replacement.len();
        }
        let fresh = starts_after_breaks(&self.string, from..old.start + replacement.len());
        self.line_starts.splice(stale, fresh);
    }

    /// A position past the end of its line or of the text means that end. One inside a character
    /// means the character's start.
    pub fn offset(&self, position: Position) -> usize {
        if position.line >= self.line_starts.len() {
            return self.string.len();
        }
        let line = self.line(position.line);
        let mut column = 0;
        let found = self.string[line.clone()].char_indices().find(|&(_, character)| {
            column += match self.encoding {
                Encoding::Utf8 => character.len_utf8(),
                Encoding::Utf16 => character.len_utf16(),
            };
            column > position.character
        });
        found.map_or(line.end, |(index, _)| line.start + index)
    }

    pub fn position(&self, offset: usize) -> Position {
        let line = self.line_of(offset);
        let Range { start, end } = self.line(line);
        let offset = self.string.floor_char_boundary(offset.min(end));
        let character = match self.landmark.get() {
            (known, column) if (start..=offset).contains(&known) => {
                column + self.width(known..offset)
            }
            (known, column) if (offset..=end).contains(&known) => {
                column - self.width(offset..known)
            }
            _ => self.width(start..offset),
        };
        self.landmark.set((offset, character));
        Position { line, character }
    }

    /// The bytes between the ends of a span, whichever comes first.
    pub fn range(&self, span: Span) -> Range<usize> {
        let (start, end) = (self.offset(span.start), self.offset(span.end));
        start.min(end)..start.max(end)
    }

    pub fn span(&self, range: Range<usize>) -> Span {
        Span { start: self.position(range.start), end: self.position(range.end) }
    }

    /// The length of a range, in the client's units.
    pub fn width(&self, range: Range<usize>) -> usize {
        match self.encoding {
            Encoding::Utf8 => range.len(),
            Encoding::Utf16 => self.string[range].chars().map(char::len_utf16).sum(),
        }
    }

    /// The part of a range on each line that it has any of, without the line endings.
    pub fn split_at_lines(&self, range: Range<usize>) -> impl Iterator<Item = Range<usize>> {
        (self.line_of(range.start)..self.line_starts.len())
            .map(|line| self.line(line))
            .take_while(move |line| line.start < range.end)
            .map(move |line| line.start.max(range.start)..line.end.min(range.end))
            .filter(|part| !part.is_empty())
    }

    fn line_of(&self, offset: usize) -> usize {
        self.line_starts.partition_point(|&start| start <= offset) - 1
    }

    /// The bytes of a line, without its ending.
    fn line(&self, line: usize) -> Range<usize> {
        let start = self.line_starts[line];
        let next = self.line_starts.get(line + 1).copied().unwrap_or(self.string.len());
        start..start + self.string[start..next].trim_end_matches(['\n', '\r']).len()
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
    use proptest::prelude::*;

    use super::*;

    const AWKWARD_TEXT: &str = "[až😀\r\n]{0,8}";

    proptest! {
        #[test]
        fn an_edited_text_has_the_positions_of_a_fresh_one(
            first in AWKWARD_TEXT,
            edits in prop::collection::vec((prop::array::uniform4(0..5_usize), AWKWARD_TEXT), 1..5),
        ) {
            let mut text = Text::new(first, Encoding::Utf16);
            for ([line, character, end_line, end_character], replacement) in edits {
                let end = Position { line: end_line, character: end_character };
                text.replace(Some(Span { start: Position { line, character }, end }), &replacement);
                let offsets = 0..=text.string.len();
                for offset in offsets.clone().rev().chain(offsets) {
                    let fresh = Text::new(text.string.clone(), Encoding::Utf16).position(offset);
                    let found = text.position(offset);
                    prop_assert_eq!((found.line, found.character), (fresh.line, fresh.character));
                }
            }
        }
    }
}

//! A document's text, and the one place where positions become byte offsets and back.
//!
//! The text is exactly the client's. So a byte-order mark, if the client sends one, is a character
//! of the first line like any other.

use std::ops::Range;

use gen_lsp_types::Position;
/// The protocol's `Range`, named apart from a range of bytes.
pub use gen_lsp_types::Range as Span;
use quern_driver::{ColumnUnit, Lines};

/// The protocol counts lines from 0, and [`Lines`] counts them from 1.
pub struct Text {
    lines: Lines<'static>,
    /// The unit that the client counts columns in.
    unit: ColumnUnit,
}

impl Text {
    pub fn new(string: String, unit: ColumnUnit) -> Text {
        Text { lines: Lines::owning(string), unit }
    }

    pub fn as_str(&self) -> &str {
        self.lines.text()
    }

    /// Replaces a span, or else the whole text.
    pub fn replace(&mut self, span: Option<Span>, replacement: &str) {
        let old = span.map_or(0..self.as_str().len(), |span| self.range(span));
        self.lines.replace(old, replacement);
    }

    /// A position past the end of its line or of the text means that end. One inside a character
    /// means the character's start.
    pub fn offset(&self, position: Position) -> usize {
        if position.line as usize >= self.lines.count() {
            return self.as_str().len();
        }
        let line = self.lines.range(position.line as usize + 1);
        let mut column = 0;
        let found = self.as_str()[line.clone()].char_indices().find(|&(_, character)| {
            column += self.unit.width(character.encode_utf8(&mut [0; 4]).as_bytes());
            column > position.character as usize
        });
        found.map_or(line.end, |(index, _)| line.start + index)
    }

    pub fn position(&self, offset: usize) -> Position {
        let line = self.lines.line_of(offset);
        let Range { start, end } = self.lines.range(line);
        let offset = self.as_str().floor_char_boundary(offset.min(end));
        Position { line: line as u32 - 1, character: self.width(start..offset) }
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
    pub fn width(&self, range: Range<usize>) -> u32 {
        self.lines.width(range, self.unit) as u32
    }

    /// The part of a range on each line that it has any of, without the line endings.
    pub fn split_at_lines(&self, range: Range<usize>) -> impl Iterator<Item = Range<usize>> {
        (self.lines.line_of(range.start)..=self.lines.count())
            .map(|line| self.lines.range(line))
            .take_while(move |line| line.start < range.end)
            .map(move |line| line.start.max(range.start)..line.end.min(range.end))
            .filter(|part| !part.is_empty())
    }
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
            edits in prop::collection::vec((prop::array::uniform4(0..5_u32), AWKWARD_TEXT), 1..5),
        ) {
            let mut text = Text::new(first, ColumnUnit::Utf16);
            for ([line, character, end_line, end_character], replacement) in edits {
                let end = Position { line: end_line, character: end_character };
                text.replace(Some(Span { start: Position { line, character }, end }), &replacement);
                let offsets = 0..=text.as_str().len();
                for offset in offsets.clone().rev().chain(offsets) {
                    let fresh = Text::new(text.as_str().to_owned(), ColumnUnit::Utf16).position(offset);
                    let found = text.position(offset);
                    prop_assert_eq!(found, fresh);
                }
            }
        }
    }
}

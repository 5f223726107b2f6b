//! From byte offsets to lines and columns.

use std::iter;
use std::ops::Range;

use crate::Position;

/// A column is counted from the last multiple of this many bytes, so a long line costs no more.
const STRIDE: usize = 256;

/// An index of the lines of a text.
pub(crate) struct Lines<'t> {
    pub(crate) text: &'t str,
    starts: Vec<usize>,
    /// How many characters start before each multiple of [`STRIDE`].
    characters: Vec<usize>,
}

impl<'t> Lines<'t> {
    pub(crate) fn new(text: &'t str) -> Lines<'t> {
        let bytes = text.as_bytes();
        let ends = memchr::memchr2_iter(b'\n', b'\r', bytes);
        let ends = ends.filter(|&at| !bytes[at..].starts_with(b"\r\n"));
        let totals = bytes.chunks(STRIDE).scan(0, |total, chunk| {
            *total += count_characters(chunk);
            Some(*total)
        });
        Lines {
            text,
            starts: iter::once(0).chain(ends.map(|at| at + 1)).collect(),
            characters: iter::once(0).chain(totals).collect(),
        }
    }

    pub(crate) fn position(&self, offset: usize) -> Position {
        let offset = self.text.floor_char_boundary(offset);
        let line = self.starts.partition_point(|&start| start <= offset);
        let before_line = self.characters_before(self.starts[line - 1]);
        Position { offset, line, column: self.characters_before(offset) - before_line + 1 }
    }

    /// The bytes of a line, which is counted from 1, without its ending.
    pub(crate) fn range(&self, line: usize) -> Range<usize> {
        let start = self.starts[line - 1];
        let next = self.starts.get(line).copied().unwrap_or(self.text.len());
        start..start + self.text[start..next].trim_end_matches(['\n', '\r']).len()
    }

    fn characters_before(&self, offset: usize) -> usize {
        let rest = &self.text.as_bytes()[offset - offset % STRIDE..offset];
        self.characters[offset / STRIDE] + count_characters(rest)
    }
}

fn count_characters(bytes: &[u8]) -> usize {
    bytes.iter().filter(|&byte| byte & 0b1100_0000 != 0b1000_0000).count()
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
}

//! The few lines that one diagnostic shows, standing in for the file.
//!
//! Given the real file, codespan-reporting would print a line of a megabyte in full, once for each
//! error on it, and would not see a lone CR as the end of a line.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use codespan_reporting::files::{Error, Files};

use super::printable;
use crate::Label;
use crate::lines::Lines;

/// A longer line is shortened to what is near the ends of its labels.
const MAX_LINE_BYTES: usize = 240;
/// What then stays of the text between two such ends.
const PIECE_BYTES: usize = 60;

pub(super) struct Excerpt<'s> {
    name: &'s str,
    lines: &'s Lines<'s>,
    text: String,
    /// Where each line is in `text`, by its number in the file.
    rows: BTreeMap<usize, Range<usize>>,
    /// For each end of a label or a line: its offset in the file, then in `text`.
    offsets: BTreeMap<usize, usize>,
}

impl<'s> Excerpt<'s> {
    pub(super) fn new(name: &'s str, lines: &'s Lines<'s>, labels: &[&Label]) -> Excerpt<'s> {
        let mut shown: BTreeSet<usize> = labels.iter().map(|label| label.start.line).collect();
        // A single line between two others is drawn rather than skipped.
        let between = shown.iter().filter(|&line| shown.contains(&(line + 2))).map(|line| line + 1);
        shown.extend(between.collect::<Vec<_>>());
        let underlines = labels.iter().map(|label| underlined(label, lines));
        let ends: BTreeSet<usize> = underlines.flat_map(|range| [range.start, range.end]).collect();

        let (mut text, mut rows, mut offsets) = (String::new(), BTreeMap::new(), BTreeMap::new());
        for line in shown {
            let range = lines.range(line);
            let limit = if range.len() > MAX_LINE_BYTES { PIECE_BYTES } else { MAX_LINE_BYTES };
            let (row_start, mut from) = (text.len(), range.start);
            for &to in ends.range(range.clone()).chain([&range.end]) {
                text += &printable(&lines.text()[from..to], limit);
                offsets.insert(to, text.len());
                from = to;
            }
            text.push('\n');
            rows.insert(line, row_start..text.len());
        }
        Excerpt { name, lines, text, rows, offsets }
    }

    /// What to underline for one of the labels that the excerpt was made for.
    pub(super) fn range(&self, label: &Label) -> Range<usize> {
        let range = underlined(label, self.lines);
        self.offsets[&range.start]..self.offsets[&range.end]
    }
}

/// A label is underlined on its first line only.
fn underlined(label: &Label, lines: &Lines<'_>) -> Range<usize> {
    let line_end = lines.range(label.start.line).end;
    label.start.offset.min(line_end)..label.end.offset.min(line_end)
}

impl<'a> Files<'a> for Excerpt<'_> {
    type FileId = ();
    type Name = &'a str;
    type Source = &'a str;

    fn name(&'a self, (): ()) -> Result<&'a str, Error> {
        Ok(self.name)
    }

    fn source(&'a self, (): ()) -> Result<&'a str, Error> {
        Ok(&self.text)
    }

    fn line_index(&'a self, (): (), offset: usize) -> Result<usize, Error> {
        let row = self.rows.iter().find(|(_, range)| range.contains(&offset));
        row.map(|(line, _)| line - 1).ok_or(Error::FileMissing)
    }

    fn line_range(&'a self, (): (), index: usize) -> Result<Range<usize>, Error> {
        self.rows.get(&(index + 1)).cloned().ok_or(Error::FileMissing)
    }

    fn column_number(&'a self, (): (), _: usize, offset: usize) -> Result<usize, Error> {
        let end = self.offsets.iter().find(|&(_, &in_text)| in_text == offset);
        end.map(|(&in_file, _)| self.lines.position(in_file).column).ok_or(Error::FileMissing)
    }
}

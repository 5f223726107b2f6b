//! Between the library's bytes of UTF-8 and JavaScript's units of UTF-16.

use std::ops::Range;

use quern_driver::{ColumnUnit, Lines};
use serde::Serialize;
use tsify::Tsify;

#[derive(Serialize, Tsify)]
pub struct Span {
    from: usize,
    to: usize,
}

impl Span {
    pub fn of(bytes: Range<usize>, lines: &Lines<'_>) -> Span {
        let units = |offset| lines.width(0..offset, ColumnUnit::Utf16);
        Span { from: units(bytes.start), to: units(bytes.end) }
    }
}

pub fn byte_offset(text: &str, units: usize) -> usize {
    let mut passed = 0;
    let is_there = |character: char| {
        passed += character.len_utf16();
        passed > units
    };
    text.find(is_there).unwrap_or(text.len())
}

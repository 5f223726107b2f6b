//! The quick scan that cuts a file into items without parsing them.
//!
//! Every byte that is not a blank, a comment between items or the `}` of a class lands in some
//! item, so the parser gets to see each mistake.

pub(crate) mod c_like;
pub(crate) mod scanner;
pub(crate) mod script;

use std::ops::Range;

use crate::ItemKind;

/// An item as the scan finds it, before it enters the database.
pub(crate) struct RawItem<'a> {
    pub kind: ItemKind,
    pub name: Option<&'a str>,
    pub overload: u64,
    /// Where its text is. For a class, this covers only the header.
    pub range: Range<usize>,
    /// Other parts of its text, which come before `range`.
    pub earlier_ranges: Vec<Range<usize>>,
    pub members: Vec<RawItem<'a>>,
}

impl<'a> RawItem<'a> {
    pub fn new(kind: ItemKind, name: Option<&'a str>, range: Range<usize>) -> RawItem<'a> {
        RawItem { kind, name, overload: 0, range, earlier_ranges: Vec::new(), members: Vec::new() }
    }
}

//! A file cut into the texts of its items, as plain data.
//!
//! Making thousands of salsa structs costs more than finding where the items are. So each edit
//! makes a new [`Cut`], and the [`items`](crate::items) are made again only if a [`Head`] differs.

use std::borrow::Cow;
use std::sync::Arc;

use quern_db::{Db, SourceFile, Span};

use crate::split::Piece;
use crate::{ItemKind, Syntax};

#[salsa::tracked(no_eq)]
pub fn cut(db: &dyn Db, file: SourceFile) -> Arc<Cut> {
    let text = file.contents(db);
    let pieces = (Syntax::of(file.dialect(db)).split)(text);
    let count = pieces.iter().map(|piece| 1 + piece.members.len()).sum();
    let mut cut =
        Cut { text: text.clone(), names: String::new(), entries: Vec::with_capacity(count) };
    pieces.iter().for_each(|piece| cut.add(piece, false));
    Arc::new(cut)
}

/// One version of a file. Its items are numbered as in [`items`](crate::items).
#[derive(Debug)]
pub struct Cut {
    text: Arc<str>,
    /// The names of all items, one after the other.
    names: String,
    entries: Vec<Entry>,
}

#[derive(Debug)]
struct Entry {
    kind: ItemKind,
    is_member: bool,
    /// In [`Cut::names`]. Empty if there is no name.
    name: Span,
    overload: u64,
    /// Where its text is. Only a top level has more than the last part.
    earlier_parts: Box<[Span]>,
    last_part: Span,
}

/// What tells an item from the others. A member belongs to the next item that is none.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Head<'a> {
    pub kind: ItemKind,
    pub is_member: bool,
    pub name: Option<&'a str>,
    pub overload: u64,
}

/// Keeps a token at the end of one part from running into the next.
const BETWEEN_PARTS: &str = " ";

impl Cut {
    fn add(&mut self, piece: &Piece<'_>, is_member: bool) {
        piece.members.iter().for_each(|member| self.add(member, true));
        let name_start = self.names.len();
        self.names.push_str(piece.name.unwrap_or_default());
        self.entries.push(Entry {
            kind: piece.kind,
            is_member,
            name: Span::from(name_start..self.names.len()),
            overload: piece.overload,
            earlier_parts: piece.earlier_ranges.iter().cloned().map(Span::from).collect(),
            last_part: piece.range.clone().into(),
        });
    }

    pub fn item_count(&self) -> usize {
        self.entries.len()
    }

    pub fn head(&self, index: usize) -> Head<'_> {
        let Entry { kind, is_member, name, overload, .. } = self.entries[index];
        let name = Some(&self.names[name.range()]).filter(|name| !name.is_empty());
        Head { kind, is_member, name, overload }
    }

    pub fn heads(&self) -> impl DoubleEndedIterator<Item = Head<'_>> {
        (0..self.item_count()).map(|index| self.head(index))
    }

    pub fn has_same_heads(&self, other: &Cut) -> bool {
        let head = |it: &Entry| (it.kind, it.is_member, it.name, it.overload);
        self.names == other.names
            && self.entries.iter().map(head).eq(other.entries.iter().map(head))
    }

    pub fn text(&self, index: usize) -> Cow<'_, str> {
        let Entry { earlier_parts, last_part, .. } = &self.entries[index];
        let text = |part: &Span| &self.text[part.range()];
        if earlier_parts.is_empty() {
            return text(last_part).into();
        }
        let parts: Vec<&str> = earlier_parts.iter().chain([last_part]).map(text).collect();
        parts.join(BETWEEN_PARTS).into()
    }

    /// From the start of an item's first part to the end of its last.
    pub fn span(&self, index: usize) -> Span {
        let Entry { earlier_parts, last_part, .. } = &self.entries[index];
        earlier_parts.first().unwrap_or(last_part).to(*last_part)
    }

    /// For each part of an item's text: where it starts in that text, and where in the file.
    pub(crate) fn part_starts(&self, index: usize) -> Vec<(u32, u32)> {
        let Entry { earlier_parts, last_part, .. } = &self.entries[index];
        let starts = earlier_parts.iter().chain([last_part]).scan(0, |next, part| {
            let in_text = *next;
            *next += (part.range().len() + BETWEEN_PARTS.len()) as u32;
            Some((in_text, part.start))
        });
        starts.collect()
    }
}

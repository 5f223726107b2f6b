//! The item tree: a list of a file's items and where their texts are, made without parsing them.
//!
//! Looking up thousands of salsa structs costs more than finding where the items are. So each edit
//! makes a new [`ItemTree`], and the [`items`](crate::items) are made again only if an
//! [`ItemKey`] differs.

use std::borrow::Cow;
use std::sync::Arc;

use quern_db::{Db, SourceFile, Span};

use crate::length::MAX_ITEMS;
use crate::split::RawItem;
use crate::{ItemKind, Syntax};

#[salsa::tracked(no_eq)]
pub fn item_tree(db: &dyn Db, file: SourceFile) -> Arc<ItemTree> {
    let text = file.contents(db);
    let mut items = (Syntax::of(file.dialect(db)).split)(text);
    let mut count = items.iter().map(|item| 1 + item.members.len()).sum();
    if count > MAX_ITEMS {
        (items, count) = (vec![RawItem::new(ItemKind::Overflow, None, 0..text.len())], 1);
    }
    let mut tree =
        ItemTree { text: text.clone(), names: String::new(), entries: Vec::with_capacity(count) };
    items.iter().for_each(|item| tree.add(item, false));
    Arc::new(tree)
}

/// The items of one version of a file. They are numbered as in [`items`](crate::items).
#[derive(Debug)]
pub struct ItemTree {
    text: Arc<str>,
    /// The names of all items, one after the other.
    names: String,
    entries: Vec<Entry>,
}

#[derive(Debug)]
struct Entry {
    kind: ItemKind,
    is_member: bool,
    /// Where its name is in [`ItemTree::names`]. The span is empty if it has no name.
    name: Span,
    overload: u64,
    /// An item's text is in one part, except for a top level, which functions may interrupt.
    earlier_parts: Box<[Span]>,
    last_part: Span,
}

/// What tells an item from the others. Members come just before their class, so a member belongs
/// to the next item that is not a member.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct ItemKey<'a> {
    pub kind: ItemKind,
    pub is_member: bool,
    pub name: Option<&'a str>,
    pub overload: u64,
}

/// Keeps a token at the end of one part from running into the next.
const BETWEEN_PARTS: &str = " ";

impl ItemTree {
    fn add(&mut self, item: &RawItem<'_>, is_member: bool) {
        item.members.iter().for_each(|member| self.add(member, true));
        let name_start = self.names.len();
        self.names.push_str(item.name.unwrap_or_default());
        self.entries.push(Entry {
            kind: item.kind,
            is_member,
            name: Span::from(name_start..self.names.len()),
            overload: item.overload,
            earlier_parts: item.earlier_ranges.iter().cloned().map(Span::from).collect(),
            last_part: item.range.clone().into(),
        });
    }

    pub(super) fn item_count(&self) -> usize {
        self.entries.len()
    }

    pub(super) fn key(&self, index: usize) -> ItemKey<'_> {
        let Entry { kind, is_member, name, overload, .. } = self.entries[index];
        let name = Some(&self.names[name.range()]).filter(|name| !name.is_empty());
        ItemKey { kind, is_member, name, overload }
    }

    pub(super) fn keys(&self) -> impl Iterator<Item = ItemKey<'_>> {
        (0..self.item_count()).map(|index| self.key(index))
    }

    pub(super) fn has_same_keys(&self, other: &ItemTree) -> bool {
        let key = |it: &Entry| (it.kind, it.is_member, it.name, it.overload);
        self.names == other.names && self.entries.iter().map(key).eq(other.entries.iter().map(key))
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
    pub(super) fn part_starts(&self, index: usize) -> Vec<(u32, u32)> {
        let Entry { earlier_parts, last_part, .. } = &self.entries[index];
        let starts = earlier_parts.iter().chain([last_part]).scan(0, |next, part| {
            let in_text = *next;
            *next += (part.range().len() + BETWEEN_PARTS.len()) as u32;
            Some((in_text, part.start))
        });
        starts.collect()
    }
}

//! Items: the units of reuse. Every later query runs once per item.

use std::sync::Arc;

use quern_db::{Db, Dialect, Name, SourceFile, Span};

use crate::{Cut, Head, cut};

/// A function, a class without its members, or one definition of variables.
///
/// The fields that are not `#[tracked]` are its identity, and none of them is a position: an item
/// that moves stays the same item. A query depends only on the tracked fields that it reads.
#[salsa::tracked(debug)]
pub struct Item<'db> {
    #[returns(copy)]
    pub file: SourceFile,
    #[returns(copy)]
    pub dialect: Dialect,
    #[returns(copy)]
    pub kind: ItemKind,
    /// For variables, the name of the first.
    #[returns(copy)]
    pub name: Option<Name>,
    /// The class that it is a member of.
    #[returns(copy)]
    pub class: Option<Name>,
    /// A hash of its parameters' types, which tells overloads apart.
    #[returns(copy)]
    pub overload: u64,

    /// Its index in [`items`].
    #[tracked]
    #[returns(copy)]
    pub order: u32,
    #[tracked]
    #[returns(deref)]
    pub members: Vec<Item<'db>>,
}

impl<'db> Item<'db> {
    pub fn text(self, db: &'db dyn Db) -> &'db str {
        item_text(db, self)
    }

    /// Turns a span of this item's text into a span of its file. Only what is shown to a person
    /// may depend on this.
    pub fn place_in_file(self, db: &'db dyn Db, span: Span) -> Span {
        let starts = part_starts(db, self);
        let in_file = |offset: u32| {
            let part = starts.partition_point(|&(in_text, _)| in_text <= offset) - 1;
            let (in_text, in_file) = starts[part];
            in_file + (offset - in_text)
        };
        Span { start: in_file(span.start), end: in_file(span.end) }
    }
}

/// Every edit makes a new [`cut`], and for all but the edited items it stops here.
#[salsa::tracked(returns(deref))]
fn item_text<'db>(db: &'db dyn Db, item: Item<'db>) -> Box<str> {
    cut(db, item.file(db)).text(item.order(db) as usize).into()
}

#[salsa::tracked(returns(deref))]
fn part_starts<'db>(db: &'db dyn Db, item: Item<'db>) -> Vec<(u32, u32)> {
    cut(db, item.file(db)).part_starts(item.order(db) as usize)
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum ItemKind {
    Function,
    /// All the statements outside any function, as a function named [`TOP_LEVEL`].
    TopLevel,
    Variables,
    Class,
    /// A class whose `}` is missing, so that its last members may not be meant as members.
    UnclosedClass,
    /// Text that starts no definition.
    Junk,
}

/// No identifier is spelt like this.
pub const TOP_LEVEL: &str = "the top level";

/// Every item of a file in source order, except that a class follows its members.
#[salsa::tracked(returns(deref))]
pub fn items(db: &dyn Db, file: SourceFile) -> Vec<Item<'_>> {
    let (Heads(cut), dialect) = (heads(db, file), file.dialect(db));
    let mut items = Vec::with_capacity(cut.item_count());
    let make = |head: Head<'_>, class, order: usize, members| {
        let name = head.name.map(|name| Name::new(db, name));
        Item::new(db, file, dialect, head.kind, name, class, head.overload, order as u32, members)
    };
    for (order, head) in cut.heads().enumerate().filter(|(_, head)| !head.is_member) {
        let member_orders = items.len()..order;
        let class = head.name.filter(|_| !member_orders.is_empty()).map(|it| Name::new(db, it));
        let members: Vec<_> =
            member_orders.map(|order| make(cut.head(order), class, order, Vec::new())).collect();
        items.extend_from_slice(&members);
        items.push(make(head, None, order, members));
    }
    items
}

/// Spares [`items`] the edits that stay within items.
#[salsa::tracked]
fn heads(db: &dyn Db, file: SourceFile) -> Heads {
    Heads(cut(db, file).clone())
}

/// A [`Cut`] of which nothing but the heads may be read.
struct Heads(Arc<Cut>);

impl PartialEq for Heads {
    fn eq(&self, other: &Heads) -> bool {
        self.0.has_same_heads(&other.0)
    }
}

//! Items: the units of reuse. Every later query runs once per item.

mod tree;

use std::sync::Arc;

use quern_db::{Db, Dialect, Name, SourceFile, Span};

pub use tree::{ItemKey, ItemTree, item_tree};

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

/// Every edit makes a new [`item_tree`]. An item that was not edited gets the same text from it as
/// before, so none of its later queries run again.
#[salsa::tracked(returns(deref))]
fn item_text<'db>(db: &'db dyn Db, item: Item<'db>) -> Box<str> {
    item_tree(db, item.file(db)).text(item.order(db) as usize).into()
}

#[salsa::tracked(returns(deref))]
fn part_starts<'db>(db: &'db dyn Db, item: Item<'db>) -> Vec<(u32, u32)> {
    item_tree(db, item.file(db)).part_starts(item.order(db) as usize)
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
    let (ItemKeys(tree), dialect) = (item_keys(db, file), file.dialect(db));
    let mut items = Vec::with_capacity(tree.item_count());
    let make = |key: ItemKey<'_>, class, order: usize, members| {
        let name = key.name.map(|name| Name::new(db, name));
        Item::new(db, file, dialect, key.kind, name, class, key.overload, order as u32, members)
    };
    for (order, key) in tree.keys().enumerate().filter(|(_, key)| !key.is_member) {
        let member_orders = items.len()..order;
        let class = key.name.filter(|_| !member_orders.is_empty()).map(|it| Name::new(db, it));
        let members: Vec<_> =
            member_orders.map(|order| make(tree.key(order), class, order, Vec::new())).collect();
        items.extend_from_slice(&members);
        items.push(make(key, None, order, members));
    }
    items
}

/// Keeps [`items`] from running again after an edit that changes no item's key.
#[salsa::tracked]
fn item_keys(db: &dyn Db, file: SourceFile) -> ItemKeys {
    ItemKeys(item_tree(db, file).clone())
}

/// An [`ItemTree`] that is compared by its keys alone, so nothing else may be read from it.
struct ItemKeys(Arc<ItemTree>);

impl PartialEq for ItemKeys {
    fn eq(&self, other: &ItemKeys) -> bool {
        self.0.has_same_keys(&other.0)
    }
}

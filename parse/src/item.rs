//! Items: the units of reuse. Every later query runs once per item.

mod tree;

use std::sync::Arc;

use quern_db::{Db, Dialect, Name, SourceFile, Span};
use rustc_hash::{FxBuildHasher, FxHashMap};

use tree::ItemKey;
pub use tree::{ItemTree, item_tree};

/// A function, a class without its members, or one definition of variables.
///
/// The fields are its identity, and none of them is a position: an item that moves stays the same
/// item. So does one that goes and comes back, as all those below an unclosed comment do. For that
/// it is interned and never reclaimed, where a tracked struct would go with all its results.
#[salsa::interned(debug, revisions = usize::MAX)]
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
    /// How many items above it have all the same other fields, which is usually an error.
    #[returns(copy)]
    pub occurrence: u32,
}

impl<'db> Item<'db> {
    /// Its index in [`items`]. An item that has gone comes after all the others.
    pub fn order(self, db: &'db dyn Db) -> u32 {
        let list = item_list(db, self.file(db));
        list.indices.get(&self).copied().unwrap_or(list.items.len() as u32)
    }

    pub fn members(self, db: &'db dyn Db) -> &'db [Item<'db>] {
        members(db, self)
    }

    pub fn text(self, db: &'db dyn Db) -> &'db str {
        item_text(db, self)
    }

    pub fn shared_text(self, db: &'db dyn Db) -> Arc<str> {
        item_text(db, self).clone()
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
#[salsa::tracked]
fn item_text<'db>(db: &'db dyn Db, item: Item<'db>) -> Arc<str> {
    let (tree, index) = (item_tree(db, item.file(db)), item.order(db) as usize);
    if index < tree.item_count() { tree.text(index).into() } else { Arc::default() }
}

#[salsa::tracked(returns(deref))]
fn members<'db>(db: &'db dyn Db, class: Item<'db>) -> Vec<Item<'db>> {
    let items = items(db, class.file(db));
    let order = class.order(db) as usize;
    let before =
        if order < items.len() && class.class(db).is_none() { &items[..order] } else { &[] };
    let count = before.iter().rev().take_while(|item| item.class(db).is_some()).count();
    before[before.len() - count..].to_vec()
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
    /// The whole text of a file that has too many items.
    Overflow,
}

/// No identifier is spelt like this.
pub const TOP_LEVEL: &str = "the top level";

/// Every item of a file in source order, except that a class follows its members.
pub fn items(db: &dyn Db, file: SourceFile) -> &[Item<'_>] {
    &item_list(db, file).items
}

#[derive(PartialEq, salsa::SalsaValue)]
struct ItemList<'db> {
    items: Vec<Item<'db>>,
    indices: FxHashMap<Item<'db>, u32>,
}

#[salsa::tracked]
fn item_list(db: &dyn Db, file: SourceFile) -> ItemList<'_> {
    let (ItemKeys(tree), dialect) = (item_keys(db, file), file.dialect(db));
    let mut items = Vec::with_capacity(tree.item_count());
    let mut indices = FxHashMap::with_capacity_and_hasher(tree.item_count(), FxBuildHasher);
    let mut repeats = FxHashMap::<Item<'_>, u32>::default();
    let mut class = None;
    for (index, key) in tree.keys().enumerate() {
        let name_of = |key: ItemKey<'_>| key.name.map(|name| Name::new(db, name));
        let class_ahead = || (index..).map(|later| tree.key(later)).find(|it| !it.is_member);
        class = if key.is_member { class.or_else(|| name_of(class_ahead()?)) } else { None };
        let name = name_of(key);
        let make = |occurrence| {
            Item::new(db, file, dialect, key.kind, name, class, key.overload, occurrence)
        };
        let mut item = make(0);
        if indices.contains_key(&item) {
            item = make(*repeats.entry(item).and_modify(|count| *count += 1).or_insert(1));
        }
        indices.insert(item, index as u32);
        items.push(item);
    }
    ItemList { items, indices }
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

//! The names that a whole program shares.
//!
//! A body asks for the [`definitions`] of each name that it uses, and never reads the
//! [`name_table`]. A new function changes the table, but only one name's definitions.

use quern_db::{Db, Name, SourceFile};
use quern_parse::{Item, ItemKind, items};
use rustc_hash::FxHashMap;

use crate::{BuiltinFunction, Ident, Place, Rules, Signature, signature};

/// A name in the outermost scope of a file, whether or not anything has it.
///
/// Salsa would reclaim one that a few edits have not touched, and then redo all who use it.
#[salsa::interned(debug, revisions = usize::MAX)]
pub struct GlobalName<'db> {
    #[returns(copy)]
    pub file: SourceFile,
    #[returns(copy)]
    pub name: Name,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, salsa::SalsaValue)]
pub enum Definition<'db> {
    BuiltinFunction(&'static BuiltinFunction),
    /// The built-in class that all others descend from.
    RootClass,
    Function(Item<'db>),
    Class(Item<'db>),
    /// One of the [variables](Signature::variables) of an item.
    Variable(Item<'db>, usize),
}

impl<'db> Definition<'db> {
    pub fn item(self) -> Option<Item<'db>> {
        match self {
            Definition::BuiltinFunction(_) | Definition::RootClass => None,
            Definition::Function(item)
            | Definition::Class(item)
            | Definition::Variable(item, _) => Some(item),
        }
    }

    pub fn is_class(self) -> bool {
        matches!(self, Definition::RootClass | Definition::Class(_))
    }

    pub fn is_function(self) -> bool {
        matches!(self, Definition::BuiltinFunction(_) | Definition::Function(_))
    }

    /// Where its name is written, unless it is built in or did not parse.
    pub fn place(self, db: &'db dyn Db) -> Option<Place<'db>> {
        let item = self.item()?;
        let Ident { site, .. } = match signature(db, item) {
            Signature::Function(function) => function.name,
            Signature::Class { name, .. } => *name,
            Signature::Variables { variables, .. } => match self {
                Definition::Variable(_, index) => variables[index].name,
                _ => return None,
            },
            Signature::Broken => return None,
        };
        Some(Place { item, site })
    }

    /// What a message calls it.
    pub fn noun(self) -> &'static str {
        match self {
            Definition::BuiltinFunction(_) => "a built-in function",
            Definition::RootClass => "a built-in class",
            Definition::Function(_) => "a function",
            Definition::Class(_) => "a class",
            Definition::Variable(..) => "a variable",
        }
    }
}

/// Everything that has this name, in an order that moving text does not change.
#[salsa::tracked(returns(deref))]
pub fn definitions<'db>(db: &'db dyn Db, global: GlobalName<'db>) -> Vec<Definition<'db>> {
    let table = name_table(db, global.file(db));
    let mut found = table.0.get(&global.name(db)).cloned().unwrap_or_default();
    found
        .sort_by_key(|definition| definition.item().map(|item| (item.kind(db), item.overload(db))));
    found
}

/// The indices of a name's [`definitions`], in the order in which those stand in the file.
#[salsa::tracked(returns(deref))]
pub(crate) fn source_order<'db>(db: &'db dyn Db, global: GlobalName<'db>) -> Vec<u32> {
    let found = definitions(db, global);
    let mut indices: Vec<_> = (0..found.len() as u32).collect();
    indices.sort_by_cached_key(|&index| found[index as usize].item().map(|item| item.order(db)));
    indices
}

/// The definitions of each name: the built-in one, then the others in source order.
#[derive(Debug, PartialEq, Eq, salsa::SalsaValue)]
pub struct NameTable<'db>(pub FxHashMap<Name, Vec<Definition<'db>>>);

#[salsa::tracked]
pub fn name_table(db: &dyn Db, file: SourceFile) -> NameTable<'_> {
    let rules = Rules::of(file.dialect(db));
    let mut table = FxHashMap::<Name, Vec<Definition<'_>>>::default();
    let mut define = |name, definition| table.entry(name).or_default().push(definition);
    for builtin in rules.builtins() {
        define(Name::new(db, builtin.name), Definition::BuiltinFunction(builtin));
    }
    if let Some(root) = rules.root_class {
        define(Name::new(db, root), Definition::RootClass);
    }
    for &item in items(db, file).iter().filter(|item| item.class(db).is_none()) {
        match (item.kind(db), item.name(db)) {
            (ItemKind::Function | ItemKind::TopLevel, Some(name)) => {
                define(name, Definition::Function(item))
            }
            (ItemKind::Class | ItemKind::UnclosedClass, Some(name)) => {
                define(name, Definition::Class(item))
            }
            (ItemKind::Variables, _) => {
                for (index, variable) in signature(db, item).variables().iter().enumerate() {
                    define(variable.name.name, Definition::Variable(item, index));
                }
            }
            _ => {}
        }
    }
    NameTable(table)
}

/// Whether one item stands above another. As a query, it lets both move as long as that holds.
#[salsa::tracked(returns(copy))]
pub fn precedes<'db>(db: &'db dyn Db, first: Item<'db>, second: Item<'db>) -> bool {
    first.order(db) < second.order(db)
}

//! The salsa database that the queries run against, and the count of those that really ran.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use quern_db::{Db, Interner};
use quern_parse::Item;
use rayon::prelude::*;
use salsa::{Event, EventKind, Storage};

#[salsa::db]
#[derive(Clone)]
pub(crate) struct Database {
    storage: Storage<Database>,
    interner: Arc<Interner>,
    counters: Arc<Counters>,
}

/// On how many items each step of the compiler ran, as opposed to having its result reused.
///
/// An item is a function, a class or a member of one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Executed {
    /// Text to a syntax tree.
    pub parse: usize,
    /// Names to what they stand for.
    pub resolve: usize,
    /// Fields and vtable slots. This counts classes.
    pub layout: usize,
    /// Types and overloads.
    pub infer: usize,
    /// The typed tree to an optimised control-flow graph.
    pub lower: usize,
    /// That graph to a machine's code.
    pub emit: usize,
}

impl Database {
    /// The items that pass `test`. Those of a large file are tested on all cores.
    pub(crate) fn select<'db>(
        &'db self,
        items: &[Item<'db>],
        test: impl for<'a> Fn(&'a dyn Db, Item<'a>) -> bool + Sync,
    ) -> Vec<Item<'db>> {
        /// Fewer are done before another thread has woken up.
        const ITEMS_PER_TASK: usize = 128;
        let select = |db: &Database, items: &[Item<'db>]| {
            Vec::from_iter(items.iter().copied().filter(|&it| test(db, it)))
        };
        if items.len() <= 2 * ITEMS_PER_TASK {
            return select(self, items);
        }
        let tasks = items.par_chunks(ITEMS_PER_TASK);
        tasks.map_with(self.clone(), |db, items| select(db, items)).flatten_iter().collect()
    }

    /// Runs a query on the items in parallel, so that whoever then goes through them in order
    /// finds the results waiting.
    pub(crate) fn prepare<'db>(
        &'db self,
        items: &[Item<'db>],
        query: impl for<'a> Fn(&'a dyn Db, Item<'a>) + Sync,
    ) {
        self.select(items, |db, item| {
            query(db, item);
            false
        });
    }

    /// An empty database that goes on with this one's counts.
    pub(crate) fn successor(&self) -> Database {
        Database::counting_in(Arc::clone(&self.counters))
    }

    fn counting_in(counters: Arc<Counters>) -> Database {
        let observer = Arc::clone(&counters);
        let storage = Storage::new(Some(Box::new(move |event| observer.observe(event))));
        Database { storage, interner: Arc::default(), counters }
    }

    pub(crate) fn take_executed(&self) -> Executed {
        let Counters { parse, resolve, layout, infer, lower, emit } = &*self.counters;
        Executed {
            parse: parse.swap(0, Relaxed),
            resolve: resolve.swap(0, Relaxed),
            layout: layout.swap(0, Relaxed),
            infer: infer.swap(0, Relaxed),
            lower: lower.swap(0, Relaxed),
            emit: emit.swap(0, Relaxed),
        }
    }
}

impl Default for Database {
    fn default() -> Database {
        Database::counting_in(Arc::default())
    }
}

#[salsa::db]
impl salsa::Database for Database {}

#[salsa::db]
impl Db for Database {
    fn interner(&self) -> &Interner {
        &self.interner
    }
}

#[derive(Default)]
struct Counters {
    parse: AtomicUsize,
    resolve: AtomicUsize,
    layout: AtomicUsize,
    infer: AtomicUsize,
    lower: AtomicUsize,
    emit: AtomicUsize,
}

impl Counters {
    fn observe(&self, event: Event) {
        let EventKind::WillExecute { database_key } = event.kind else { return };
        salsa::with_attached_database(|db| {
            let counter = match &*db.ingredient_debug_name(database_key.ingredient_index()) {
                "parse" => &self.parse,
                "resolution" => &self.resolve,
                "class_layout" => &self.layout,
                "inference" => &self.infer,
                "optimised_mir" => &self.lower,
                "bytecode" | "vypcode_text" => &self.emit,
                _ => return,
            };
            counter.fetch_add(1, Relaxed);
        });
    }
}

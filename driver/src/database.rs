//! The salsa database that the queries run against, and the count of those that really ran.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use quern_db::{Db, Interner};
use quern_parse::Item;
use rustc_hash::FxHashMap;
use salsa::{Event, EventKind, Id, Storage};

#[salsa::db]
#[derive(Clone)]
pub(crate) struct Database {
    storage: Storage<Database>,
    interner: Interner,
    counters: Arc<Counters>,
    stop: Arc<AtomicBool>,
}

/// On how many items each step of the compiler ran, as opposed to having its result reused.
///
/// An item is a function, a class's header, one definition of variables, or all of PArL's
/// top-level statements.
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
    /// Calls `work` on each item and what goes with it. Many are spread over all cores.
    pub(crate) fn for_each<'db, T: Send>(
        &'db self,
        mut items: Vec<(&Item<'db>, T)>,
        work: impl for<'a> Fn(&'a dyn Db, Item<'a>, &mut T) + Sync,
    ) {
        const ITEMS_PER_TURN: usize = 64;
        /// Fewer are done before another thread has woken up.
        const WORTH_THREADS: usize = 256;
        let is_worth_threads = items.len() > WORTH_THREADS;
        let turns = Mutex::new(items.chunks_mut(ITEMS_PER_TURN));
        let take_turns = |db: &Database| {
            let items = std::iter::from_fn(|| turns.lock().ok()?.next()).flatten();
            items.for_each(|(item, data)| work(db, **item, data));
        };
        if !is_worth_threads {
            return take_turns(self);
        }
        // This thread takes turns too, so a helper that wakes up late holds nothing up.
        rayon::in_place_scope(|scope| {
            for db in (1..rayon::current_num_threads()).map(|_| self.clone()) {
                scope.spawn(move |_| take_turns(&db));
            }
            take_turns(self);
        });
    }

    /// An empty database that goes on with this one's counts and stop flag.
    pub(crate) fn successor(&self) -> Database {
        self.successor_stopped_by(Arc::clone(&self.stop))
    }

    pub(crate) fn successor_stopped_by(&self, stop: Arc<AtomicBool>) -> Database {
        Database::new(Arc::clone(&self.counters), stop)
    }

    fn new(counters: Arc<Counters>, stop: Arc<AtomicBool>) -> Database {
        let (observer, flag) = (Arc::clone(&counters), Arc::clone(&stop));
        let storage = Storage::new(Some(Box::new(move |event| match event.kind {
            // Salsa's own token would stop only one of the threads.
            EventKind::WillCheckCancellation if flag.load(Relaxed) => {
                std::panic::resume_unwind(Box::new(salsa::Cancelled::Local))
            }
            _ => observer.observe(event),
        })));
        Database { storage, interner: Interner::default(), counters, stop }
    }

    pub(crate) fn take_executed(&self) -> Executed {
        Executed::counting(|step| self.counters.totals[step].swap(0, Relaxed))
    }

    /// Has `work` done, and gives the steps that ran meanwhile, by the item or class that they ran on.
    pub(crate) fn log_of(&self, work: impl FnOnce()) -> FxHashMap<Id, Executed> {
        self.counters.is_logging.store(true, Relaxed);
        work();
        self.counters.is_logging.store(false, Relaxed);
        let log = std::mem::take(&mut *self.counters.log());
        log.into_iter().map(|(id, counts)| (id, Executed::counting(|step| counts[step]))).collect()
    }
}

impl Default for Database {
    fn default() -> Database {
        Database::new(Arc::default(), Arc::default())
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

/// The queries of each step that is counted, in the order of the fields of [`Executed`].
const STEPS: [&[&str]; 6] = [
    &["parsed"],
    &["resolution"],
    &["class_layout"],
    &["inference"],
    &["optimised_mir"],
    &["bytecode", "target_function"],
];

impl Executed {
    fn counting(count_of: impl FnMut(usize) -> usize) -> Executed {
        let [parse, resolve, layout, infer, lower, emit] = std::array::from_fn(count_of);
        Executed { parse, resolve, layout, infer, lower, emit }
    }
}

#[derive(Default)]
struct Counters {
    totals: [AtomicUsize; STEPS.len()],
    /// The threads of a build would contend for the log, so it is kept only on request.
    is_logging: AtomicBool,
    log: Mutex<FxHashMap<Id, [usize; STEPS.len()]>>,
}

impl Counters {
    fn observe(&self, event: Event) {
        let EventKind::WillExecute { database_key } = event.kind else { return };
        salsa::with_attached_database(|db| {
            let query = db.ingredient_debug_name(database_key.ingredient_index());
            let Some(step) = STEPS.iter().position(|it| it.contains(&&*query)) else { return };
            self.totals[step].fetch_add(1, Relaxed);
            if self.is_logging.load(Relaxed) {
                self.log().entry(database_key.key_index()).or_default()[step] += 1;
            }
        });
    }

    fn log(&self) -> MutexGuard<'_, FxHashMap<Id, [usize; STEPS.len()]>> {
        self.log.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

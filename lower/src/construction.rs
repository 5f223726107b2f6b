//! What `new` runs on a fresh object before the class's own constructor.
//!
//! From the root down, that is each class's initialisers, and then, for an ancestor, its constructor
//! without parameters. A short chain of these calls is written out at each `new`. A long one becomes
//! a function of its own, or the code would grow as the chain's length times the number of `new`s.

use quern_db::{Db, Name, SourceFile};
use quern_parse::Item;
use quern_ty::{Class, ancestry, hierarchy, own_members};
use rustc_hash::FxHashMap;

use crate::build::calling_each;
use crate::has_code;
use crate::mir::{Function, Symbol};
use crate::symbols::{chain_symbol, function_symbol, initialiser_symbol};

const MOST_WRITTEN_OUT: usize = 16;

/// The functions that `new` calls, in order.
#[salsa::tracked(returns(deref))]
pub(crate) fn constructor_chain<'db>(db: &'db dyn Db, class: Class<'db>) -> Vec<Symbol> {
    let mut chain = Chain::default();
    for &ancestor in ancestry(db, class).classes.iter().rev() {
        chain.descend(db, ancestor, |_, _| ());
    }
    chain.calls
}

/// The functions that stand for the long chains of a file.
pub(crate) fn chain_functions(db: &dyn Db, file: SourceFile) -> Vec<Function> {
    let hierarchy = hierarchy(db, file);
    let (mut chains, mut functions) = (FxHashMap::<Name, Chain>::default(), Vec::new());
    for &name in &hierarchy.order {
        let mut chain = hierarchy.parent(name).map(|it| chains[&it].clone()).unwrap_or_default();
        chain.descend(db, Class::new(db, file, name), |symbol, calls| {
            functions.push(calling_each(symbol.clone(), &calls.concat()));
        });
        chains.insert(name, chain);
    }
    functions
}

#[derive(Clone, Default)]
struct Chain {
    calls: Vec<Symbol>,
    /// The last class's constructor without parameters. It joins the calls only for a descendant.
    constructor: Option<Symbol>,
}

impl Chain {
    /// Goes on to a child. If the chain gets too long, `define` is told what replaces which calls.
    fn descend<'db>(
        &mut self,
        db: &'db dyn Db,
        child: Class<'db>,
        define: impl FnOnce(&Symbol, [&[Symbol]; 2]),
    ) {
        let own = own_steps(db, child);
        self.calls.extend(std::mem::replace(&mut self.constructor, own.constructor.clone()));
        if self.calls.len() + own.initialisers.len() <= MOST_WRITTEN_OUT {
            return self.calls.extend_from_slice(&own.initialisers);
        }
        let symbol = chain_symbol(db, child.name(db));
        define(&symbol, [&self.calls, &own.initialisers]);
        self.calls = vec![symbol];
    }
}

#[derive(PartialEq)]
struct OwnSteps {
    initialisers: Vec<Symbol>,
    constructor: Option<Symbol>,
}

#[salsa::tracked]
fn own_steps<'db>(db: &'db dyn Db, class: Class<'db>) -> OwnSteps {
    let own = own_members(db, class);
    let mut definitions: Vec<Item<'_>> = own.fields.iter().map(|field| field.place.item).collect();
    definitions.dedup();
    definitions.retain(|&it| has_code(db, it));
    let constructor = own.methods.iter().find(|it| it.is_constructor() && it.params.is_empty());
    OwnSteps {
        initialisers: definitions.into_iter().map(|it| initialiser_symbol(db, it)).collect(),
        constructor: constructor.map(|it| function_symbol(db, it)),
    }
}

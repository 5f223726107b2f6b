//! A function in bytecode.

use std::sync::Arc;

use quern_db::Db;
use quern_lower::optimised_mir;
use quern_parse::Item;
use quern_vm::bytecode::UnlinkedFunction;

use crate::bytecode::translate;

/// The code of one function. It is made again only when the function's optimised MIR changes.
#[salsa::tracked]
pub fn bytecode<'db>(db: &'db dyn Db, item: Item<'db>) -> Arc<UnlinkedFunction> {
    Arc::new(translate(optimised_mir(db, item)))
}

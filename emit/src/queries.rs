//! A program in bytecode.

use quern_db::{Db, SourceFile};
use quern_lower::{functions, optimised_mir, outline};
use quern_parse::Item;
use quern_vm::bytecode::{LinkError, Program, UnlinkedFunction};

use crate::bytecode::{link, translate};

/// Links a file that has no errors. Its functions are numbered as in [`functions`].
///
/// Not a query: nearly every edit changes the result, and the caller wants to own it.
pub fn program(db: &dyn Db, file: SourceFile) -> Result<Program, LinkError> {
    link(outline(db, file), functions(db, file).iter().map(|&item| bytecode(db, item)))
}

/// The code of one function. It is made again only when the function's optimised MIR changes.
#[salsa::tracked]
pub fn bytecode<'db>(db: &'db dyn Db, item: Item<'db>) -> UnlinkedFunction {
    translate(optimised_mir(db, item))
}

//! What is remembered of code generation, and what is done anew for each build.

use quern_db::{Db, SourceFile};
use quern_parse::Item;
use quern_vm::bytecode::{Function, LinkError, Program};

use crate::bytecode::{link, translate};

/// Links a file that has no errors. Its functions are numbered as in [`quern_lower::functions`].
///
/// Not a query: nearly every edit changes the result, and the caller wants to own it.
pub fn program(db: &dyn Db, file: SourceFile) -> Result<Program, LinkError> {
    let functions = quern_lower::functions(db, file).iter().map(|&item| bytecode(db, item));
    link(quern_lower::outline(db, file), functions)
}

/// The code of one function. It is made again only when the function's optimised MIR changes.
#[salsa::tracked]
pub fn bytecode<'db>(db: &'db dyn Db, item: Item<'db>) -> Function {
    translate(quern_lower::optimised_mir(db, item))
}

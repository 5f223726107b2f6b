//! The control-flow graph that typed code is lowered to, and its optimisations.
//!
//! Internal to Quern: depend on the `quern` crate instead.

mod build;
mod construction;
pub mod mir;
mod optimise;
mod program;
pub mod steps;
mod symbols;

use quern_db::Db;
use quern_parse::Item;

pub use build::{Marked, build, build_marked};
pub use optimise::optimise;
pub use program::{functions, has_code, outline};

/// The optimised code of one of a file's [`functions`]. Only for a file without errors.
#[salsa::tracked]
pub fn optimised_mir<'db>(db: &'db dyn Db, item: Item<'db>) -> mir::Function {
    let mut function = build(db, item);
    optimise(&mut function);
    function
}

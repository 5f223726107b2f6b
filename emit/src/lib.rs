//! Code generation and linking.
//!
//! Each function's code is a query of its own and names its callees by symbol, so it stays valid
//! whatever happens to them. Only linking sees the whole program.
//!
//! Internal to Quern: depend on the `quern` crate instead.

pub mod bytecode;
mod jasmin;
mod link_error;
mod parir;
mod queries;
mod target;
mod vypcode;

pub use bytecode::BytecodeLinker;
// A glob, because salsa gives the query `bytecode` a type that would clash with the module.
pub use queries::*;
pub use target::{Stretch, TargetFunction, TargetLinker, link_with_origins, target_function};

//! The control-flow graph that typed code is lowered to, and its optimisations.
//!
//! Internal to Quern: depend on the `quern` crate instead.

pub mod mir;
mod optimise;

pub use optimise::optimise;

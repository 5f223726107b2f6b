//! Code generation and linking.
//!
//! Internal to Quern: depend on the `quern` crate instead.

pub mod bytecode;

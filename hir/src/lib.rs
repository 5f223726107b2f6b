//! The language-neutral tree, its source maps and name resolution.
//!
//! Internal to Quern: depend on the `quern` crate instead.

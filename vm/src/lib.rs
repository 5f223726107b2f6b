//! The machines that run compiled code.
//!
//! Internal to Quern: depend on the `quern` crate instead.

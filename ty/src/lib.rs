//! Class layout, type inference and overload choice.
//!
//! Internal to Quern: depend on the `quern` crate instead.

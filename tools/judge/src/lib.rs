//! Finds the bugs in a student's own compiler.
//!
//! Internal to Quern: use the command `quern judge` instead.

pub mod case;

pub mod corners;

pub mod features;

pub mod generate;

pub mod reference;

pub mod shrink;

pub mod trial;

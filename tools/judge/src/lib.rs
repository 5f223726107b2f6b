//! Finds the bugs in a student's own compiler.
//!
//! A campaign takes programs from the [`suite`], from the generator and from the user, and a
//! [`trial`] runs the student's command on each. Failures are grouped by the `features` that they
//! share, and one of each group is shrunk to a few lines. A program that rests on one of the
//! specification's open [`corners`] is left out.
//!
//! Internal to Quern: use the command `quern judge` instead.

mod campaign;
pub mod case;
mod cause;
pub mod corners;
mod features;
pub mod generate;
mod record;
pub mod reference;
mod reproduction;
mod shrink;
pub mod suite;
pub mod trial;
mod verdict;

pub use campaign::{Plan, Progress, SavedFinding, UserProgram, judge};
pub use reproduction::Reproduction;
pub use verdict::{Ending, Finding, Mark, Verdict};

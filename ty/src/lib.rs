//! Class layout, type inference and overload choice.
//!
//! A body depends on the [`member`]s that it names, not on their classes' whole layouts, and on
//! signatures, never on other bodies.
//!
//! Internal to Quern: depend on the `quern` crate instead.

mod check;
mod function;
mod infer;
mod inheritance;
mod layout;
mod members;
mod overloads;
mod show;
mod types;

pub use check::{diagnostics, has_diagnostics, plain_diagnostics, signature_diagnostics};
pub use function::{FunctionDecl, Origin, function};
pub use infer::{Inference, Target, inference};
pub use inheritance::{Class, ancestry, descends_from, hierarchy};
pub use layout::{Layout, Member, Method, class_layout, member};
pub use members::{Field, own_members};
pub use show::show_layout;
pub use types::Ty;

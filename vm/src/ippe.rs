//! IPPeCode: its instructions, their text and XML forms, and the machine that runs them.

mod debuggee;
mod fast_path;
mod fault;
mod hints;
mod inspect;
mod instruction;
mod machine;
mod problem;
mod program;
mod step;
#[cfg(test)]
mod tests;
pub mod text;
mod value;
pub mod xml;
mod xml_defaults;
mod xml_limits;

pub use fault::{Fault, FaultKind};
pub use instruction::Instruction;
pub use problem::{Problem, ProblemKind};
pub use program::Program;

//! IPPeCode: its instructions, their text and XML forms, and the machine that runs them.

mod fast_path;
mod hints;
mod instruction;
mod machine;
mod program;
#[cfg(test)]
mod tests;
pub mod text;
mod value;
pub mod xml;
mod xml_defaults;
mod xml_limits;

pub use instruction::{Instruction, Problem, ProblemKind};
pub use machine::{Fault, FaultKind};
pub use program::Program;

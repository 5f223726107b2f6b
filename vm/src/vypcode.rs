//! VYPcode: its instructions, their text form, and the machine that runs them.

mod instruction;
mod print;

pub use instruction::{Instruction, Opcode, Operand, Register};

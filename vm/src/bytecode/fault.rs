//! The ways in which a run can fail.

use thiserror::Error;

pub type Fault = crate::fault::Fault<FaultKind, Frame>;

#[derive(Clone, Debug, Error)]
pub enum FaultKind {
    #[error("division by zero")]
    DivisionByZero,
    #[error("null reference")]
    NullReference,
    #[error("cannot cast an object of class `{actual}` to `{target}`")]
    FailedCast { actual: String, target: String },
    #[error("index {index} is out of range for an array of length {length}")]
    IndexOutOfRange { index: i64, length: u64 },
    #[error("expected {expected} in the input, found `{word}`")]
    BadInput { expected: &'static str, word: String },
    #[error("expected {expected}, but the input has ended")]
    EndOfInput { expected: &'static str },
    #[error("stack overflow")]
    StackOverflow,
    #[error("out of memory")]
    OutOfMemory,
    #[error("out of time")]
    OutOfTime,
    #[error("machine code cannot be made here: {0}")]
    NoJit(String),
}

/// A call that was under way.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Frame {
    /// Its index among the functions that were linked.
    pub function: usize,
    /// Its symbol, up to the first `:`.
    pub name: String,
    /// The site of the instruction that it was running.
    pub site: u32,
}

//! The ways in which a run can fail.

use std::fmt;
use std::ops::Range;

use thiserror::Error;

use super::Operand;

pub type Fault = crate::fault::Fault<FaultKind, crate::LabelFrame>;

#[derive(Debug, Error)]
pub enum FaultKind {
    #[error("division by zero")]
    DivisionByZero,
    #[error("there is no label named {}", Operand::Str(.0.into()))]
    UnknownLabel(String),
    #[error("{0} is read, but was never written")]
    NeverWritten(Place),
    #[error("stack word {index} is outside the stack of {size} words")]
    OutsideStack { index: i64, size: u64 },
    #[error("there is no chunk {0}")]
    NoSuchChunk(i64),
    #[error("chunk {id} was destroyed")]
    Destroyed { id: i64, by: Range<usize> },
    #[error("index {index} is out of range for chunk {id}, whose size is {size}")]
    OutsideChunk { id: i64, index: i64, size: u64 },
    #[error("a chunk cannot have the size {0}")]
    NegativeSize(i64),
    #[error("cannot return to address {address}: the program's addresses are 0 to {last}")]
    BadReturn { address: i64, last: usize },
    #[error("out of memory")]
    OutOfMemory,
    #[error("out of time")]
    OutOfTime,
}

/// Where a word is kept.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    Register(u64),
    Stack(u64),
    Chunk { id: i64, index: u64 },
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Place::Register(number) => write!(f, "register ${number}"),
            Place::Stack(index) => write!(f, "stack word {index}"),
            Place::Chunk { id, index } => write!(f, "word {index} of chunk {id}"),
        }
    }
}

//! The ways in which a run can fail.

use super::value::MAX_INTEGER_BITS;
use crate::LabelFrame;

pub type Fault = crate::fault::Fault<FaultKind, LabelFrame>;

#[derive(Debug, thiserror::Error)]
pub enum FaultKind {
    #[error("there is no label `{0}`")]
    UnknownLabel(String),
    #[error("`{0}` has not been given a value")]
    UndefinedVariable(String),
    #[error("division by zero")]
    DivisionByZero,
    #[error("{0}, where an integer was due")]
    BadInput(&'static str),
    #[error("expected {0}")]
    WrongType(&'static str),
    #[error("the {0} stack is empty")]
    EmptyStack(&'static str),
    #[error("the index is outside a string of length {0}")]
    IndexOutOfRange(usize),
    #[error("an integer has grown past {MAX_INTEGER_BITS} bits")]
    NumberTooLarge,
    #[error("out of memory")]
    OutOfMemory,
    #[error("out of time")]
    OutOfTime,
}

//! The ways in which a run can fail.

use std::fmt;
use std::ops::Range;

use crate::number::js_float;

pub struct Fault {
    pub kind: FaultKind,
    /// The instruction that failed.
    pub span: Range<usize>,
    pub hint: Option<String>,
}

#[derive(Debug)]
pub enum FaultKind {
    BadJump(f64),
    NoSuchFrame(i64),
    BadIndex(f64),
    OutOfMemory,
    OutOfTime,
}

impl fmt::Display for FaultKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            FaultKind::BadJump(address) => {
                write!(f, "there is no instruction at address {}", js_float(*address))
            }
            FaultKind::NoSuchFrame(level) => write!(f, "there is no frame at level {level}"),
            FaultKind::BadIndex(index) => {
                write!(f, "{} is not the index of a slot", js_float(*index))
            }
            FaultKind::OutOfMemory => f.write_str("out of memory"),
            FaultKind::OutOfTime => f.write_str("out of time"),
        }
    }
}

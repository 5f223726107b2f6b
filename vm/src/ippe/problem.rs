//! What can be wrong with IPPeCode, in text or in XML.

use std::ops::Range;

pub type Problem = crate::Remark<ProblemKind>;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ProblemKind {
    UnknownOpcode,
    OperandCount,
    OperandKind,
    Lexical,
    InvalidXml,
    DuplicateLabel,
    NumberTooLarge,
}

impl ProblemKind {
    /// The code that programs match on, and the exit status.
    pub fn describe(&self) -> (&'static str, u8) {
        match self {
            ProblemKind::UnknownOpcode => ("unknown-opcode", 11),
            ProblemKind::OperandCount => ("wrong-operand-count", 12),
            ProblemKind::OperandKind => ("wrong-operand-kind", 14),
            ProblemKind::Lexical => ("invalid-operand", 17),
            ProblemKind::InvalidXml => ("invalid-xml", 20),
            ProblemKind::DuplicateLabel => ("duplicate-definition", 21),
            ProblemKind::NumberTooLarge => ("number-too-large", 30),
        }
    }

    pub(super) fn at(self, span: Range<usize>, message: impl Into<String>) -> Problem {
        Problem::new(self, span, message)
    }
}

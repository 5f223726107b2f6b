//! What can be wrong with a text of PArIR.

pub type Problem = crate::Remark<ProblemKind>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ProblemKind {
    Malformed,
    NoMain,

    DuplicateLabel,
    UnknownLabel,
    SuspiciousOperand,
    FallsIntoFunction,
    MissingReturn,
    UnbalancedFrames,
}

impl ProblemKind {
    /// The code that programs match on, and the exit status, which is zero for a warning.
    pub fn describe(&self) -> (&'static str, u8) {
        match self {
            ProblemKind::Malformed => ("malformed-line", 21),
            ProblemKind::NoMain => ("missing-main", 22),
            ProblemKind::DuplicateLabel => ("duplicate-definition", 0),
            ProblemKind::UnknownLabel => ("unknown-label", 0),
            ProblemKind::SuspiciousOperand => ("suspicious-operand", 0),
            ProblemKind::FallsIntoFunction => ("falls-into-function", 0),
            ProblemKind::MissingReturn => ("missing-return", 0),
            ProblemKind::UnbalancedFrames => ("unbalanced-frames", 0),
        }
    }
}

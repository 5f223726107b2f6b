//! What can be wrong with a text of VYPcode.

pub type Problem = crate::Remark<ProblemKind>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ProblemKind {
    UnexpectedToken,
    UnknownInstruction,
    InvalidOperand,
    InvalidNumber,
    InvalidEscape,
    UnclosedString,
    MisplacedDirective,

    UnknownName,
    UnknownRegister,
    UnknownLabel,
    DuplicateDefinition,
    MismatchedTypes,

    TooDeep,

    /// It runs here, but the course's interpreter would refuse it.
    NotPortable,
    UnknownVersion,
    NotUtf8,
    SuspiciousOperand,
    FallsIntoFunction,
    MissingReturn,
}

impl ProblemKind {
    /// Zero for a warning.
    pub fn exit_status(self) -> u8 {
        self.describe().1
    }

    /// Whether a line can be seen to have it without the rest of its file.
    pub fn is_syntactic(self) -> bool {
        self.exit_status() == 21
    }

    /// The code that programs match on, which never changes, and the exit status.
    pub fn describe(&self) -> (&'static str, u8) {
        match self {
            ProblemKind::UnexpectedToken => ("unexpected-token", 21),
            ProblemKind::UnknownInstruction => ("unknown-instruction", 21),
            ProblemKind::InvalidOperand => ("invalid-operand", 21),
            ProblemKind::InvalidNumber => ("invalid-number", 21),
            ProblemKind::InvalidEscape => ("invalid-escape", 21),
            ProblemKind::UnclosedString => ("unclosed-string", 21),
            ProblemKind::MisplacedDirective => ("misplaced-directive", 21),
            ProblemKind::UnknownName => ("unknown-name", 22),
            ProblemKind::UnknownRegister => ("unknown-register", 22),
            ProblemKind::UnknownLabel => ("unknown-label", 22),
            ProblemKind::DuplicateDefinition => ("duplicate-definition", 22),
            ProblemKind::MismatchedTypes => ("mismatched-types", 22),
            ProblemKind::TooDeep => ("too-deep", 30),
            ProblemKind::NotPortable => ("not-portable", 0),
            ProblemKind::UnknownVersion => ("unknown-version", 0),
            ProblemKind::NotUtf8 => ("wrong-encoding", 0),
            ProblemKind::SuspiciousOperand => ("suspicious-operand", 0),
            ProblemKind::FallsIntoFunction => ("falls-into-function", 0),
            ProblemKind::MissingReturn => ("missing-return", 0),
        }
    }
}

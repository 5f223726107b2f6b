//! The stable code of each diagnostic, and the exit status that follows from it.

use crate::Severity;

/// The kind of a diagnostic. Programs match on its [name](Code::name), so that never changes.
///
/// Some share a name, where only a course's own numbering tells them apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Code {
    UnexpectedCharacter,
    UnclosedComment,
    UnclosedString,
    InvalidEscape,
    InvalidNumber,

    UnexpectedToken,
    UnclosedBlock,
    InvalidStatement,
    ExtensionOff,

    MismatchedTypes,
    MismatchedElement,
    InvalidOperands,
    InvalidUnaryOperand,
    InvalidIfCondition,
    InvalidForCondition,
    InvalidWhileCondition,
    InvalidCast,
    InvalidReturn,
    InvalidArgument,
    NotAnObject,
    NotAnArray,
    NotAValue,
    InvalidIndex,
    ListForScalar,
    ScalarForArray,
    WrongLength,
    NoMatchingOverload,

    UnknownName,
    UnknownClass,
    UnknownMember,
    DuplicateDefinition,
    WrongKindOfName,
    WrongArgumentCount,
    TooManyArguments,
    TooFewArguments,
    AmbiguousCall,
    MissingMain,
    InvalidMain,
    InvalidMainResult,
    OutsideClass,
    BreakOutsideLoop,
    ContinueOutsideLoop,
    CyclicInheritance,
    InvalidOverride,
    InvalidConstructor,
    VoidVariable,
    VoidArray,
    InvalidAssignment,
    TooManyElements,
    MissingLength,
    IntegerOutOfRange,
    CallOfMain,
    MissingReturn,
    NestedFunction,
    OutsideFunction,
    InaccessibleMember,

    TooLargeForTarget,

    TooDeep,
    TooLong,
    TooManyOverrides,

    UnreachableStatement,
    MayEndWithoutReturn,
    FieldUsedAboveDefinition,
    OutsideDisplay,
}

impl Code {
    pub fn name(self) -> &'static str {
        self.describe().0
    }

    pub fn category(self) -> Category {
        self.describe().1
    }

    fn describe(self) -> (&'static str, Category) {
        use Category::*;
        match self {
            Code::UnexpectedCharacter => ("unexpected-character", Lexical),
            Code::UnclosedComment => ("unclosed-comment", Lexical),
            Code::UnclosedString => ("unclosed-string", Lexical),
            Code::InvalidEscape => ("invalid-escape", Lexical),
            Code::InvalidNumber => ("invalid-number", Lexical),

            Code::UnexpectedToken => ("unexpected-token", Syntax),
            Code::UnclosedBlock => ("unclosed-block", Syntax),
            Code::InvalidStatement => ("invalid-statement", Syntax),
            Code::ExtensionOff => ("extension-off", Syntax),

            Code::MismatchedTypes | Code::MismatchedElement => ("mismatched-types", Type),
            Code::InvalidOperands | Code::InvalidUnaryOperand => ("invalid-operands", Type),
            Code::InvalidIfCondition | Code::InvalidForCondition | Code::InvalidWhileCondition => {
                ("invalid-condition", Type)
            }
            Code::InvalidCast => ("invalid-cast", Type),
            Code::InvalidReturn => ("invalid-return", Type),
            Code::InvalidArgument => ("invalid-argument", Type),
            Code::NotAnObject => ("not-an-object", Type),
            Code::NotAnArray => ("not-an-array", Type),
            Code::NotAValue => ("not-a-value", Type),
            Code::InvalidIndex => ("invalid-index", Type),
            Code::ListForScalar | Code::ScalarForArray => ("invalid-initialiser", Type),
            Code::WrongLength => ("mismatched-types", Type),
            Code::NoMatchingOverload => ("no-matching-overload", Type),

            Code::UnknownName => ("unknown-name", Semantic),
            Code::UnknownClass => ("unknown-class", Semantic),
            Code::UnknownMember => ("unknown-member", Semantic),
            Code::DuplicateDefinition => ("duplicate-definition", Semantic),
            Code::WrongKindOfName => ("wrong-kind-of-name", Semantic),
            Code::WrongArgumentCount | Code::TooManyArguments | Code::TooFewArguments => {
                ("wrong-argument-count", Semantic)
            }
            Code::AmbiguousCall => ("ambiguous-call", Semantic),
            Code::MissingMain => ("missing-main", Semantic),
            Code::InvalidMain | Code::InvalidMainResult => ("invalid-main", Semantic),
            Code::OutsideClass => ("outside-class", Semantic),
            Code::BreakOutsideLoop | Code::ContinueOutsideLoop => ("outside-loop", Semantic),
            Code::CyclicInheritance => ("cyclic-inheritance", Semantic),
            Code::InvalidOverride => ("invalid-override", Semantic),
            Code::InvalidConstructor => ("invalid-constructor", Semantic),
            Code::VoidVariable | Code::VoidArray => ("void-variable", Semantic),
            Code::InvalidAssignment => ("invalid-assignment", Semantic),
            Code::TooManyElements => ("too-many-elements", Semantic),
            Code::MissingLength => ("missing-length", Semantic),
            Code::IntegerOutOfRange => ("integer-out-of-range", Semantic),
            Code::CallOfMain => ("call-of-main", Semantic),
            Code::MissingReturn => ("missing-return", Semantic),
            Code::NestedFunction => ("nested-function", Semantic),
            Code::OutsideFunction => ("outside-function", Semantic),
            Code::InaccessibleMember => ("inaccessible-member", Semantic),

            Code::TooLargeForTarget => ("too-large-for-target", Target),

            Code::TooDeep => ("too-deep", Limit),
            Code::TooLong => ("too-long", Limit),
            Code::TooManyOverrides => ("too-many-overrides", Limit),

            Code::UnreachableStatement => ("unreachable-statement", Warning),
            Code::MayEndWithoutReturn => ("may-end-without-return", Warning),
            Code::FieldUsedAboveDefinition => ("field-used-above-definition", Warning),
            Code::OutsideDisplay => ("outside-display", Warning),
        }
    }
}

/// The groups that the courses sort errors into.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Category {
    Lexical,
    Syntax,
    Type,
    /// A semantic error that is not about types.
    Semantic,
    /// A valid program that the target code cannot express.
    Target,
    /// The input is past one of Quern's limits.
    Limit,
    Warning,
}

impl Category {
    pub fn severity(self) -> Severity {
        if self == Category::Warning { Severity::Warning } else { Severity::Error }
    }

    /// The exit status of a compilation that found these, given in the order of the file.
    pub fn exit_status(found: impl IntoIterator<Item = Category>) -> u8 {
        let ranked = found.into_iter().map(|category| match category {
            Category::Limit => (0, 19),
            Category::Lexical => (1, 11),
            Category::Syntax => (1, 12),
            Category::Type => (2, 13),
            Category::Semantic => (2, 14),
            Category::Target => (3, 15),
            Category::Warning => (u8::MAX, 0),
        });
        ranked.min_by_key(|&(rank, _)| rank).map_or(0, |(_, status)| status)
    }
}

//! Errors and warnings as data.

use crate::Repair;
use crate::lines::Lines;

/// One error or warning.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagnostic {
    /// Whether it stops the program from being compiled.
    pub severity: Severity,
    /// Its kind, such as `unknown-name`. Unlike the texts, a code never changes.
    pub code: &'static str,
    /// The number that the language's course gives this mistake. Only VC's course has them.
    pub course_code: Option<u8>,
    /// What is wrong, in one line.
    pub message: String,
    /// Where it is wrong.
    pub primary: Label,
    /// Other places that explain it, such as an earlier definition.
    pub related: Vec<Label>,
    /// What to do about it.
    pub hint: Option<String>,
    /// Text that mends it when put in place of the primary label's range.
    pub replacement: Option<String>,
    /// The repair of a misspelt word, which need not be the whole of that range.
    pub(crate) respelling: Option<Repair>,
}

/// How serious a [`Diagnostic`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Severity {
    /// The program is not valid.
    Error,
    /// The program is compiled all the same.
    Warning,
}

impl Severity {
    /// `error` or `warning`.
    pub fn name(self) -> &'static str {
        match self {
            Severity::Error => "error",
            Severity::Warning => "warning",
        }
    }
}

/// A range of source text, and a remark on it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Label {
    /// The first character.
    pub start: Position,
    /// Just past the last character.
    pub end: Position,
    /// The remark, which may be empty.
    pub text: String,
}

/// A place between two characters of a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub struct Position {
    /// In bytes, from 0.
    pub offset: usize,
    /// From 1. A line ends in LF, CRLF or CR.
    pub line: usize,
    /// In characters, from 1.
    pub column: usize,
}

impl Diagnostic {
    /// An error with a message and a place, and nothing more.
    pub(crate) fn plain_error(
        code: &'static str,
        message: String,
        span: quern_db::Span,
        lines: &Lines<'_>,
    ) -> Diagnostic {
        let primary = Label::new(span, String::new(), lines);
        Diagnostic {
            severity: Severity::Error,
            code,
            course_code: None,
            message,
            primary,
            related: Vec::new(),
            hint: None,
            replacement: None,
            respelling: None,
        }
    }

    pub(crate) fn new(found: quern_db::Diagnostic, lines: &Lines<'_>) -> Diagnostic {
        let label = |label: quern_db::Label| Label::new(label.place, label.text, lines);
        Diagnostic {
            severity: match found.severity() {
                quern_db::Severity::Error => Severity::Error,
                quern_db::Severity::Warning => Severity::Warning,
            },
            code: found.code.name(),
            course_code: found.course_code,
            message: found.message,
            primary: label(found.primary),
            related: found.secondary.into_iter().map(label).collect(),
            hint: found.hint,
            replacement: found.replacement,
            respelling: found.respelling.map(|(word, text)| Repair { range: word.range(), text }),
        }
    }
}

impl Label {
    pub(crate) fn new(span: quern_db::Span, text: String, lines: &Lines<'_>) -> Label {
        let range = span.range();
        let (start, end) = (lines.position(range.start), lines.position(range.end));
        Label { start, end: end.max(start), text }
    }
}

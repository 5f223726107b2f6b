//! Run-time errors, traced back to the source.

use std::fmt;

use quern_db::{Dialect, SourceFile, Span, confusable_hint};
use quern_vm::bytecode::{Fault, FaultKind, Frame};

use crate::database::Database;
use crate::lines::Lines;
use crate::render::{Renderer, printable};
use crate::source::Source;
use crate::{Diagnostic, Error, Position, Style};

/// How many lines of the call stack are rendered, once repeats are folded.
const MAX_RENDERED_CALLS: usize = 20;
const MAX_NAME_BYTES: usize = 120;

/// Why a running program was stopped, and where.
///
/// ```
/// use quern::{Compiler, Error, Language};
///
/// let mut compiler = Compiler::new();
/// compiler.set_file("a.vyp", "void main(void) {\n  print(1 / readInt());\n}", Language::Vyp)?;
/// let Err(Error::Failed(failure)) = compiler.program("a.vyp")?.runner().run() else { panic!() };
///
/// assert_eq!((failure.diagnostic().code, failure.exit_status()), ("division-by-zero", 27));
/// assert_eq!((&*failure.calls()[0].function, failure.calls()[0].position.line), ("main", 2));
/// # Ok::<(), quern::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Failure {
    diagnostic: Box<Diagnostic>,
    exit_status: u8,
    calls: Vec<Call>,
    omitted_calls: usize,
    source: Source,
}

/// A call that was under way when a program failed.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Call {
    /// Such as `main` or `Shape.area`. In target code, the label that was called, or `<start>`.
    pub function: String,
    /// How far it had got.
    pub position: Position,
}

impl Failure {
    pub(crate) fn new(
        mut diagnostic: Diagnostic,
        exit_status: u8,
        calls: Vec<Call>,
        omitted_calls: usize,
        source: &Source,
    ) -> Failure {
        if diagnostic.code == "out-of-memory" {
            diagnostic
                .hint
                .get_or_insert_with(|| "the program may need a higher memory limit".to_owned());
        }
        let (diagnostic, source) = (Box::new(diagnostic), source.clone());
        Failure { diagnostic, exit_status, calls, omitted_calls, source }
    }

    pub(crate) fn with_hint(mut self, hint: &str) -> Failure {
        self.diagnostic.hint = Some(hint.to_owned());
        self
    }

    /// What went wrong, at the place where the innermost call was.
    pub fn diagnostic(&self) -> &Diagnostic {
        &self.diagnostic
    }

    /// The call stack, innermost first. Of a deep one, only the innermost calls.
    pub fn calls(&self) -> &[Call] {
        &self.calls
    }

    /// The status that the course gives this kind of error.
    pub fn exit_status(&self) -> u8 {
        self.exit_status
    }

    /// The error with its source line underlined, and the call stack.
    pub fn render(&self, style: Style) -> String {
        let mut renderer = Renderer::new(&self.source, style);
        renderer.diagnostic(&self.diagnostic, (!self.calls.is_empty()).then(|| self.call_stack()));
        renderer.finish()
    }

    fn call_stack(&self) -> String {
        let mut text = String::from("call stack, innermost first:");
        let mut left_out = self.calls.len() + self.omitted_calls;
        for repeats in self.calls.chunk_by(Call::eq).take(MAX_RENDERED_CALLS) {
            let Call { function, position: Position { line, column, .. } } = &repeats[0];
            let function = printable(function, MAX_NAME_BYTES);
            text += &format!("\n  in {function}, at {}:{line}:{column}", self.source.name);
            if repeats.len() > 1 {
                text += &format!(" ({} times)", repeats.len());
            }
            left_out -= repeats.len();
        }
        if left_out > 0 {
            text += &format!("\n  and {left_out} more");
        }
        text
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.render(Style::Plain).trim_end())
    }
}

/// The error for a fault of the program that was compiled from `source`.
pub(crate) fn explain(fault: Fault, source: &Source, dialect: Dialect) -> Error {
    let mut kind = fault.kind;
    let (code, exit_status, hint) = match kind {
        FaultKind::NoJit(why) => return Error::NoJit(why),
        FaultKind::DivisionByZero => ("division-by-zero", 27, None),
        FaultKind::NullReference => (
            "null-reference",
            28,
            Some("a variable or field holds no object until it is given one"),
        ),
        FaultKind::FailedCast { .. } => ("failed-cast", 28, None),
        FaultKind::IndexOutOfRange { .. } => ("index-out-of-range", 28, None),
        FaultKind::BadInput { ref mut word, .. } => {
            let hint = word.chars().find_map(confusable_hint);
            *word = printable(word, MAX_NAME_BYTES);
            ("bad-input", 30, hint)
        }
        FaultKind::EndOfInput { .. } => ("end-of-input", 30, None),
        FaultKind::StackOverflow => {
            ("stack-overflow", 30, Some("does the recursion reach a case that ends it?"))
        }
        FaultKind::OutOfMemory => ("out-of-memory", 30, None),
        FaultKind::OutOfTime => ("out-of-time", 30, None),
    };

    let lines = Lines::new(&source.text);
    let places = locate(fault.frames, source, dialect);
    let span = places.first().map(|&(_, span)| span).unwrap_or_default();
    let diagnostic = Diagnostic {
        hint: hint.map(str::to_owned),
        ..Diagnostic::plain_error(code, kind.to_string(), span, &lines)
    };
    let call = |(function, span): (_, Span)| Call {
        function,
        position: lines.position(span.start as usize),
    };
    let calls = places.into_iter().map(call).collect();
    Error::Failed(Failure::new(diagnostic, exit_status, calls, fault.omitted_frames, source))
}

/// The name and place of each frame that has source text.
///
/// Compiled code holds no positions, and few runs fail. So a program keeps only its text, and the
/// source maps of the failing functions are made again here: the same text gives the same sites.
fn locate(frames: Vec<Frame>, source: &Source, dialect: Dialect) -> Vec<(String, Span)> {
    let db = Database::default();
    let file = SourceFile::new(&db, source.text.clone(), dialect);
    let functions = quern_lower::functions(&db, file);
    let place = |frame: Frame| {
        let spans = quern_hir::site_spans(&db, *functions.get(frame.function)?);
        Some((frame.name, *spans.get(frame.site as usize)?))
    };
    frames.into_iter().filter_map(place).collect()
}

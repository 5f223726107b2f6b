//! IPPeCode and its XML: loading them, turning one into the other, and explaining a fault.

use std::sync::Arc;

use quern_vm::ippe::{self, Fault, FaultKind, Instruction, Problem, ProblemKind};
use quern_vm::machine::Console;

use super::{Loaded, Options, TargetCode, calls};
use crate::debug::{AnyDebuggee, explained_debuggee};
use crate::explained::{AnyMachine, explained};
use crate::lines::Lines;
use crate::source::Source;
use crate::{Diagnostic, Error, Failure, Report};

pub(super) fn load(
    source: &Source,
    read: fn(&str) -> Result<Vec<Instruction>, Vec<Problem>>,
) -> Loaded {
    match read(&source.text).and_then(|instructions| ippe::Program::new(&instructions)) {
        Ok(program) => Loaded { report: report(Vec::new(), source), code: Some(Arc::new(program)) },
        Err(problems) => Loaded { report: report(problems, source), code: None },
    }
}

/// The course's parser checks only the syntax, so a repeated label is no obstacle here.
pub(super) fn to_xml(source: &Source) -> Result<String, Error> {
    let instructions = ippe::text::read(&source.text)
        .map_err(|problems| Error::Rejected(report(problems, source)))?;
    Ok(ippe::xml::write(&instructions))
}

fn report(problems: Vec<Problem>, source: &Source) -> Report {
    let exit_status = problems.first().map_or(0, |problem| describe(&problem.kind).1);
    super::report(problems, describe, exit_status, source)
}

fn describe(kind: &ProblemKind) -> (&'static str, u8) {
    match kind {
        ProblemKind::UnknownOpcode => ("unknown-opcode", 11),
        ProblemKind::OperandCount => ("wrong-operand-count", 12),
        ProblemKind::OperandKind => ("wrong-operand-kind", 14),
        ProblemKind::Lexical => ("invalid-operand", 17),
        ProblemKind::InvalidXml => ("invalid-xml", 20),
        ProblemKind::DuplicateLabel => ("duplicate-definition", 21),
        ProblemKind::NumberTooLarge => ("number-too-large", 30),
    }
}

impl TargetCode for ippe::Program {
    fn start<'p>(
        &'p self,
        source: &'p Source,
        console: Console,
        options: Options,
    ) -> AnyMachine<'p> {
        explained(self.start(console, options.max_memory), |fault| {
            explain(self.hint(&fault), fault, source)
        })
    }

    fn debug<'p>(
        &'p self,
        source: &'p Source,
        console: Console,
        options: Options,
    ) -> Result<AnyDebuggee<'p>, Error> {
        Ok(explained_debuggee(self.start(console, options.max_memory), |fault| {
            explain(self.hint(&fault), fault, source)
        }))
    }
}

fn explain(
    hint: Option<String>,
    Fault { kind, frames, omitted_frames }: Fault,
    source: &Source,
) -> Error {
    let (code, exit_status) = match kind {
        FaultKind::UnknownLabel(_) => ("unknown-label", 23),
        FaultKind::UndefinedVariable(_) => ("undefined-variable", 24),
        FaultKind::DivisionByZero => ("division-by-zero", 25),
        FaultKind::BadInput(_) => ("bad-input", 26),
        FaultKind::WrongType(_) => ("mismatched-types", 27),
        FaultKind::EmptyStack(_) => ("empty-stack", 28),
        FaultKind::IndexOutOfRange(_) => ("index-out-of-range", 30),
        FaultKind::NumberTooLarge => ("number-too-large", 30),
        FaultKind::OutOfMemory => ("out-of-memory", 30),
        FaultKind::OutOfTime => ("out-of-time", 30),
    };
    let lines = Lines::new(&source.text);
    let span = frames.first().map_or(0..0, |frame| frame.span.clone());
    let diagnostic = Diagnostic::plain_error(code, kind.to_string(), span.into(), &lines);
    Error::Failed(Failure::new(
        Diagnostic { hint, ..diagnostic },
        exit_status,
        calls(frames, &lines),
        omitted_frames,
        source,
    ))
}

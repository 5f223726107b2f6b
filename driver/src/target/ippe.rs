//! IPPeCode and its XML: loading them, turning one into the other, and explaining a fault.

use std::sync::Arc;

use quern_vm::ippe::{self, Fault, FaultKind, Instruction, Problem, ProblemKind};
use quern_vm::machine::Console;
use quern_vm::machine::debuggee::Debuggee;

use super::{Loaded, Options, Runnable, calls};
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
    let exit_status = problems.first().map_or(0, |problem| problem.kind.describe().1);
    super::report(problems, ProblemKind::describe, exit_status, source)
}

impl Runnable for ippe::Program {
    type Fault = Fault;

    fn machine<'p>(
        &'p self,
        _: &'p Source,
        console: Console,
        options: Options,
    ) -> impl Debuggee<Fault = Fault> {
        self.start(console, options.max_memory)
    }

    fn explain(&self, fault: Fault, source: &Source) -> Error {
        let (code, exit_status) = match fault.kind {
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
        let span = fault.frames.first().map_or(0..0, |frame| frame.span.clone());
        let diagnostic = Diagnostic {
            hint: self.hint(&fault),
            ..Diagnostic::plain_error(code, fault.kind.to_string(), span.into(), &lines)
        };
        let calls = calls(fault.frames, &lines);
        Error::Failed(Failure::new(diagnostic, exit_status, calls, fault.omitted_frames, source))
    }
}

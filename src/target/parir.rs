//! PArIR: loading it, and explaining why it stopped.

use std::sync::Arc;

use quern_vm::Console;
use quern_vm::parir::{self, Fault, FaultKind, Options, Problem};

use super::{Loaded, Outcome, Settings, TargetCode};
use crate::lines::Lines;
use crate::source::Source;
use crate::{Diagnostic, Error, Failure, Report};

pub(super) fn load(source: &Source) -> Loaded {
    let problems = match parir::read(&source.text) {
        Ok(program) => {
            return Loaded {
                report: Report::from_diagnostics(Vec::new(), 0, source.clone()),
                code: Some(Arc::new(program)),
            };
        }
        Err(problems) => problems,
    };
    let exit_status = if problems[0] == Problem::NoMain { 22 } else { 21 };
    let (lines, end) = (Lines::new(&source.text), source.text.trim_end().len());
    let diagnostic = |problem| match problem {
        Problem::Malformed { span, reason } => {
            Diagnostic::plain_error("malformed-line", reason.to_owned(), span.into(), &lines)
        }
        Problem::NoMain => Diagnostic::plain_error(
            "missing-main",
            "there is no line `.main` to start at".to_owned(),
            (end..end).into(),
            &lines,
        ),
    };
    let diagnostics = problems.into_iter().map(diagnostic).collect();
    Loaded {
        report: Report::from_diagnostics(diagnostics, exit_status, source.clone()),
        code: None,
    }
}

impl TargetCode for parir::Program {
    fn run(&self, source: &Source, console: Console<'_>, settings: Settings<'_>) -> Outcome {
        let Settings { limits, debug_output, traces, .. } = settings;
        let (debug_output, traced_text) =
            (debug_output.map(|it| it as _), traces.then_some(&*source.text));
        let outcome = self.run(console, Options { limits, debug_output, traced_text });
        Outcome {
            instructions: outcome.executed,
            result: outcome.result.map_err(|fault| explain(fault, source)),
        }
    }
}

fn explain(Fault { kind, span }: Fault, source: &Source) -> Error {
    let (code, exit_status) = match kind {
        FaultKind::Io(error) => return Error::Io(error),
        FaultKind::BadJump(_) => ("invalid-jump", 28),
        FaultKind::NoSuchFrame(_) => ("no-such-frame", 28),
        FaultKind::BadIndex(_) => ("index-out-of-range", 28),
        FaultKind::OutOfMemory => ("out-of-memory", 30),
        FaultKind::OutOfTime => ("out-of-time", 30),
    };
    let diagnostic =
        Diagnostic::plain_error(code, kind.to_string(), span.into(), &Lines::new(&source.text));
    Error::Failed(Failure::new(diagnostic, exit_status, Vec::new(), 0, source))
}

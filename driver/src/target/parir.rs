//! PArIR: loading it, and explaining why it stopped.

use std::sync::Arc;

use quern_vm::Console;
use quern_vm::parir::{self, Fault, FaultKind, Options, ProblemKind};

use super::{Loaded, Outcome, Settings, TargetCode, report};
use crate::lines::Lines;
use crate::source::Source;
use crate::{Diagnostic, Error, Failure};

pub(super) fn load(source: &Source) -> Loaded {
    let (code, problems) = match parir::read(&source.text) {
        Ok((program, warnings)) => (Some(Arc::new(program) as _), warnings),
        Err(errors) => (None, errors),
    };
    let exit_status = problems.first().map_or(0, |first| first.kind.describe().1);
    Loaded { report: report(problems, ProblemKind::describe, exit_status, source), code }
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

fn explain(Fault { kind, span, hint }: Fault, source: &Source) -> Error {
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
    Error::Failed(Failure::new(
        Diagnostic { hint, ..diagnostic },
        exit_status,
        Vec::new(),
        0,
        source,
    ))
}

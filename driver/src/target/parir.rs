//! PArIR: loading it, and explaining why it stopped.

use std::sync::Arc;

use quern_vm::machine::Console;
use quern_vm::machine::debuggee::Debuggee;
use quern_vm::parir::{self, Fault, FaultKind, ProblemKind};

use super::{Loaded, Options, Runnable, report};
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

impl Runnable for parir::Program {
    type Fault = Fault;

    const HAS_DISPLAY: bool = true;

    fn machine<'p>(
        &'p self,
        source: &'p Source,
        console: Console,
        options: Options,
    ) -> impl Debuggee<Fault = Fault> {
        let Options { max_memory, debugs, traces, .. } = options;
        let traced_text = traces.then_some(&*source.text);
        self.start(console, parir::Options { max_memory, warns: debugs, traced_text })
    }

    fn explain(&self, Fault { kind, span, hint }: Fault, source: &Source) -> Error {
        let (code, exit_status) = match kind {
            FaultKind::BadJump(_) => ("invalid-jump", 28),
            FaultKind::NoSuchFrame(_) => ("no-such-frame", 28),
            FaultKind::BadIndex(_) => ("index-out-of-range", 28),
            FaultKind::OutOfMemory => ("out-of-memory", 30),
            FaultKind::OutOfTime => ("out-of-time", 30),
        };
        let lines = Lines::new(&source.text);
        let diagnostic = Diagnostic {
            hint,
            ..Diagnostic::plain_error(code, kind.to_string(), span.into(), &lines)
        };
        Error::Failed(Failure::new(diagnostic, exit_status, Vec::new(), 0, source))
    }
}

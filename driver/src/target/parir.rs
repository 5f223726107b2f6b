//! PArIR: loading it, and explaining why it stopped.

use std::sync::Arc;

use quern_vm::machine::Console;
use quern_vm::parir::{self, Fault, FaultKind, ProblemKind};

use super::{Loaded, Options, TargetCode, report};
use crate::debug::{AnyDebuggee, explained_debuggee};
use crate::explained::{AnyMachine, explained};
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
    fn start<'p>(
        &'p self,
        source: &'p Source,
        console: Console,
        options: Options,
    ) -> AnyMachine<'p> {
        let Options { max_memory, debugs, traces, .. } = options;
        let options = parir::Options {
            max_memory,
            warns: debugs,
            traced_text: traces.then_some(&*source.text),
        };
        explained(self.start(console, options), |fault| explain(fault, source))
    }

    fn debug<'p>(
        &'p self,
        source: &'p Source,
        console: Console,
        Options { max_memory, debugs, .. }: Options,
    ) -> Result<AnyDebuggee<'p>, Error> {
        let options = parir::Options { max_memory, warns: debugs, traced_text: None };
        Ok(explained_debuggee(self.start(console, options), |fault| explain(fault, source)))
    }

    fn has_display(&self) -> bool {
        true
    }
}

fn explain(Fault { kind, span, hint }: Fault, source: &Source) -> Error {
    let (code, exit_status) = match kind {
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

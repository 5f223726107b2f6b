//! VYPcode: loading it, and explaining why it stopped.

use std::ops::Range;
use std::sync::Arc;

use quern_vm::machine::Console;
use quern_vm::machine::debuggee::Debuggee;
use quern_vm::vypcode::{self, Fault, FaultKind, ProblemKind};

use super::{Loaded, Options, Runnable, calls, report};
use crate::lines::Lines;
use crate::source::Source;
use crate::{Diagnostic, Error, Failure, Label};

pub(super) fn load(source: &Source, registers: u64) -> Loaded {
    let vypcode::Reading { problems, program } = vypcode::read(&source.text, registers);
    let exit_status = program.as_ref().err().copied().unwrap_or(0);
    Loaded {
        report: report(problems, ProblemKind::describe, exit_status, source),
        code: program.ok().map(|program| Arc::new(program) as _),
    }
}

impl Runnable for vypcode::Program {
    type Fault = Fault;

    fn machine<'p>(
        &'p self,
        _: &'p Source,
        console: Console,
        options: Options,
    ) -> impl Debuggee<Fault = Fault> {
        let Options { max_memory, stack_words, debugs, traces } = options;
        self.start(console, vypcode::Options { max_memory, stack_words, debugs, traces })
    }

    fn explain(&self, fault: Fault, source: &Source) -> Error {
        let (code, exit_status) = match fault.kind {
            FaultKind::UnknownLabel(_) => ("unknown-label", 25),
            FaultKind::DivisionByZero => ("division-by-zero", 27),
            FaultKind::NeverWritten(_) => ("never-written", 28),
            FaultKind::OutsideStack { .. } => ("outside-stack", 28),
            FaultKind::NoSuchChunk(_) => ("no-such-chunk", 28),
            FaultKind::Destroyed { .. } => ("destroyed-chunk", 28),
            FaultKind::OutsideChunk { .. } => ("index-out-of-range", 28),
            FaultKind::NegativeSize(_) => ("negative-size", 28),
            FaultKind::BadReturn { .. } => ("invalid-return-address", 28),
            FaultKind::OutOfMemory => ("out-of-memory", 30),
            FaultKind::OutOfTime => ("out-of-time", 30),
        };
        let lines = Lines::new(&source.text);
        let label =
            |span: Range<usize>, text: &str| Label::new(span.into(), text.to_owned(), &lines);
        let span = fault.frames.first().map_or(0..0, |frame| frame.span.clone());
        let related = match &fault.kind {
            FaultKind::Destroyed { by, .. } => vec![label(by.clone(), "it was destroyed here")],
            _ => Vec::new(),
        };
        let diagnostic = Diagnostic {
            related,
            hint: self.hint(&fault),
            ..Diagnostic::plain_error(code, fault.kind.to_string(), span.into(), &lines)
        };
        let calls = calls(fault.frames, &lines);
        Error::Failed(Failure::new(diagnostic, exit_status, calls, fault.omitted_frames, source))
    }
}

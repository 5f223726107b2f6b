//! VYPcode: loading it, and explaining why it stopped.

use std::ops::Range;
use std::sync::Arc;

use quern_vm::Console;
use quern_vm::vypcode::{self, Fault, FaultKind, Options, ProblemKind};

use super::{Loaded, Outcome, Settings, TargetCode, calls, report};
use crate::lines::Lines;
use crate::source::Source;
use crate::{Diagnostic, Error, Failure, Label, Severity};

pub(super) fn load(source: &Source, registers: u64) -> Loaded {
    let vypcode::Reading { problems, program } = vypcode::read(&source.text, registers);
    let exit_status = program.as_ref().err().copied().unwrap_or(0);
    Loaded {
        report: report(problems, ProblemKind::describe, exit_status, source),
        code: program.ok().map(|program| Arc::new(program) as _),
    }
}

impl TargetCode for vypcode::Program {
    fn run(&self, source: &Source, console: Console<'_>, settings: Settings<'_>) -> Outcome {
        let Settings { limits, stack_words, debug_output, traces } = settings;
        let stack_words = stack_words.unwrap_or(vypcode::DEFAULT_STACK_WORDS);
        let outcome = self.run(console, Options { limits, stack_words, debug_output, traces });
        let result = outcome.result.map_err(|fault| explain(self.hint(&fault), fault, source));
        Outcome { instructions: outcome.executed, result }
    }
}

fn explain(hint: Option<String>, fault: Fault, source: &Source) -> Error {
    let (code, exit_status) = match fault.kind {
        FaultKind::Io(error) => return Error::Io(error),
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
    let label = |span: Range<usize>, text: &str| Label::new(span.into(), text.to_owned(), &lines);
    let diagnostic = Diagnostic {
        severity: Severity::Error,
        code,
        course_code: None,
        message: fault.kind.to_string(),
        primary: label(fault.frames.first().map_or(0..0, |frame| frame.span.clone()), ""),
        related: match &fault.kind {
            FaultKind::Destroyed { by, .. } => vec![label(by.clone(), "it was destroyed here")],
            _ => Vec::new(),
        },
        hint,
        replacement: None,
    };
    let calls = calls(fault.frames, &lines);
    Error::Failed(Failure::new(diagnostic, exit_status, calls, fault.omitted_frames, source))
}

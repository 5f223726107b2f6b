//! Files of target code. They are loaded whole, with no need for salsa, and each language has a
//! machine of its own. A language adds a variant to [`Target`] and a module that loads it.

mod ippe;
mod parir;
mod vypcode;

use std::panic::RefUnwindSafe;
use std::sync::{Arc, OnceLock};

use quern_vm::machine::Console;
use quern_vm::machine::debuggee::Debuggee;
use quern_vm::{LabelFrame, Remark};

use crate::debug::{AnyDebuggee, explained_debuggee};
use crate::explained::{AnyMachine, explained};
use crate::lines::Lines;
use crate::program::Code;
use crate::recognise::wrong_language;
use crate::source::Source;
use crate::{Call, Diagnostic, Error, Label, Language, Program, Repair, Report, Severity};

/// A target language, with the choices that decide whether a text is valid.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Target {
    VypCode { registers: u64 },
    ParIr,
    IppeText,
    IppeXml,
}

impl Target {
    fn language(self) -> Language {
        match self {
            Target::VypCode { .. } => Language::VypCode,
            Target::ParIr => Language::ParIr,
            Target::IppeText => Language::IppeCode,
            Target::IppeXml => Language::IppeXml,
        }
    }
}

pub(crate) struct TargetFile {
    pub(crate) source: Source,
    pub(crate) target: Target,
    loaded: OnceLock<Loaded>,
}

pub(crate) struct Loaded {
    pub(crate) report: Report,
    /// Absent if the report has errors.
    code: Option<Arc<dyn TargetCode>>,
}

/// A loaded program of any language, which is a [`Runnable`] with its types hidden.
pub(crate) trait TargetCode: Send + Sync + RefUnwindSafe {
    /// Gives a machine that explains its faults in terms of the `source` that it was loaded from.
    fn start<'p>(
        &'p self,
        source: &'p Source,
        console: Console,
        options: Options,
    ) -> AnyMachine<'p>;

    /// The same machine, for the debugger.
    fn debug<'p>(
        &'p self,
        source: &'p Source,
        console: Console,
        options: Options,
    ) -> AnyDebuggee<'p>;

    fn has_display(&self) -> bool;
}

/// What each language's module says about its loaded programs.
trait Runnable {
    type Fault;

    const HAS_DISPLAY: bool = false;

    fn machine<'p>(
        &'p self,
        source: &'p Source,
        console: Console,
        options: Options,
    ) -> impl Debuggee<Fault = Self::Fault>;

    fn explain(&self, fault: Self::Fault, source: &Source) -> Error;
}

impl<P: Runnable + Send + Sync + RefUnwindSafe> TargetCode for P {
    fn start<'p>(
        &'p self,
        source: &'p Source,
        console: Console,
        options: Options,
    ) -> AnyMachine<'p> {
        explained(self.machine(source, console, options), |fault| self.explain(fault, source))
    }

    fn debug<'p>(
        &'p self,
        source: &'p Source,
        console: Console,
        options: Options,
    ) -> AnyDebuggee<'p> {
        let machine = self.machine(source, console, options);
        explained_debuggee(machine, |fault| self.explain(fault, source))
    }

    fn has_display(&self) -> bool {
        P::HAS_DISPLAY
    }
}

/// What a machine is given beside its console. It ignores what it has no use for.
pub(crate) struct Options {
    pub(crate) max_memory: usize,
    pub(crate) stack_words: u64,
    pub(crate) debugs: bool,
    pub(crate) traces: bool,
}

impl TargetFile {
    pub(crate) fn new(source: Source, target: Target) -> TargetFile {
        TargetFile { source, target, loaded: OnceLock::new() }
    }

    /// Only IPPeCode's text has a further form.
    pub(crate) fn target_code(&self) -> Result<String, Error> {
        match self.target {
            Target::IppeText => ippe::to_xml(&self.source),
            _ => Err(Error::NotSource(self.source.name.to_string())),
        }
    }

    pub(crate) fn program(&self) -> Result<Program, Error> {
        let Loaded { report, code } = self.loaded();
        let code = code.clone().ok_or_else(|| Error::Rejected(report.clone()))?;
        Ok(Program::new(Code::Target(code), self.source.clone()))
    }

    pub(crate) fn loaded(&self) -> &Loaded {
        self.loaded.get_or_init(|| {
            let Loaded { report, code } = self.load();
            let clearer = wrong_language(&report, &self.source, self.target.language());
            Loaded { report: clearer.unwrap_or(report), code }
        })
    }

    fn load(&self) -> Loaded {
        match self.target {
            Target::VypCode { registers } => vypcode::load(&self.source, registers),
            Target::IppeText => ippe::load(&self.source, quern_vm::ippe::text::read),
            Target::IppeXml => ippe::load(&self.source, quern_vm::ippe::xml::read),
            Target::ParIr => parir::load(&self.source),
        }
    }
}

/// The report on a file. `describe` gives a kind's code and exit status, which is 0 for a warning.
fn report<Kind>(
    remarks: Vec<Remark<Kind>>,
    describe: fn(&Kind) -> (&'static str, u8),
    exit_status: u8,
    source: &Source,
) -> Report {
    let lines = Lines::new(if remarks.is_empty() { "" } else { &source.text });
    let diagnostic = |remark: Remark<Kind>| {
        let Remark { kind, span, message, hint, respelling, first_definition } = remark;
        let (code, status) = describe(&kind);
        let first = first_definition
            .map(|span| Label::new(span.into(), "first defined here".to_owned(), &lines));
        Diagnostic {
            severity: if status == 0 { Severity::Warning } else { Severity::Error },
            related: first.into_iter().collect(),
            hint,
            respelling: respelling.map(|it| Repair { range: it.word, text: it.meant }),
            ..Diagnostic::plain_error(code, message, span.into(), &lines)
        }
    };
    let diagnostics = remarks.into_iter().map(diagnostic).collect();
    Report::from_diagnostics(diagnostics, exit_status, source.clone())
}

fn calls(frames: Vec<LabelFrame>, lines: &Lines<'_>) -> Vec<Call> {
    let call = |frame: LabelFrame| Call {
        function: frame.name().to_owned(),
        position: lines.position(frame.span.start),
    };
    frames.into_iter().map(call).collect()
}

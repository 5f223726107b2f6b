//! Trying a student's command on one program, and saying how it failed.

mod call;
mod compiler;
mod complaint;
mod ippecode;
mod jvm;
mod listing;
mod machine;
mod process;
mod shell;
mod stage;
mod stopwatch;
#[cfg(all(test, unix))]
mod tests;

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, OnceLock};
use std::time::Duration;
use std::{io, thread};

use quern_driver::Language;
use quern_driver::vc::Assignment;

use crate::case::{Case, Subject};
use call::Caller;
use jvm::Jvm;
pub use shell::quote_word;

/// Tries the student's command on cases.
pub struct Examiner {
    caller: Caller,
    /// Only for a compiler whose code is Jasmin.
    jvm: Option<Jvm>,
}

/// `None` if the case passed.
type Verdict = Option<Failure>;

impl Examiner {
    pub fn new(setup: Setup) -> Result<Examiner, Halt> {
        let needs_jvm = setup.role == Role::Compiler && setup.subject.language == Language::Vc;
        let jvm = needs_jvm.then(|| Jvm::start(&setup.stop)).transpose()?;
        Ok(Examiner { caller: Caller::new(setup)?, jvm })
    }

    /// Gives each case's failure, or `None` if it passed.
    pub fn try_all(&self, cases: &[&Case]) -> Result<Vec<Option<Failure>>, Halt> {
        let verdicts: Vec<_> = cases.iter().map(|_| OnceLock::new()).collect();
        let next = AtomicUsize::new(0);
        let work = || {
            loop {
                let index = next.fetch_add(1, Ordering::Relaxed);
                let Some(case) = cases.get(index) else { break };
                if verdicts[index].get_or_init(|| self.try_one(case)).is_err() {
                    break;
                }
            }
        };
        thread::scope(|scope| {
            for _ in 1..self.caller.setup.jobs.min(cases.len()) {
                scope.spawn(work);
            }
            work();
        });
        // Cases are taken in order, so any that was left untried comes after a halt.
        verdicts.into_iter().filter_map(OnceLock::into_inner).collect()
    }

    /// How many times the command has been run.
    pub fn calls(&self) -> usize {
        self.caller.calls()
    }

    /// The wall time spent waiting for the command and the JVM.
    pub fn time_waiting(&self) -> Duration {
        self.caller.waiting.total() + self.jvm.as_ref().map_or(Duration::ZERO, Jvm::time_to_start)
    }

    fn try_one(&self, case: &Case) -> Result<Verdict, Halt> {
        let Examiner { caller, jvm } = self;
        match (caller.setup.role, caller.setup.subject.language) {
            (Role::Stage(assignment), _) => stage::examine(caller, assignment, case),
            (Role::Interpreter, _) => ippecode::examine_interpreter(caller, case),
            (Role::Compiler, Language::IppeCode) => ippecode::examine_parser(caller, case),
            (Role::Compiler, _) => compiler::examine(caller, jvm.as_ref(), case),
        }
    }
}

/// What the student's command is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// It turns a source into target code. For IPPeCode, that is the parser.
    Compiler,
    /// It runs IPPeCode's XML.
    Interpreter,
    /// It is one of the VC course's first four assignments.
    Stage(Assignment),
}

#[derive(Clone, Debug)]
pub struct Setup {
    pub subject: Subject,
    pub role: Role,
    /// For the shell, with `{in}`, `{out}`, `{dir}` and `{name}` in it.
    pub command: String,
    /// For each run of the command.
    pub timeout: Duration,
    /// How many runs of the command there may be at once.
    pub jobs: usize,
    /// Whether what the specification leaves open counts too.
    pub is_strict: bool,
    /// Once this is set, the commands that are running are ended.
    pub stop: Arc<AtomicBool>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Kind {
    Rejected,
    Accepted,
    WrongStatus,
    Crashed,
    TimedOut,
    BadCode,
    NotPortable,
    WrongOutput,
}

impl Kind {
    /// Its name in JSON.
    pub fn name(self) -> &'static str {
        match self {
            Kind::Rejected => "rejected",
            Kind::Accepted => "accepted",
            Kind::WrongStatus => "wrong-status",
            Kind::Crashed => "crashed",
            Kind::TimedOut => "timed-out",
            Kind::BadCode => "bad-code",
            Kind::NotPortable => "not-portable",
            Kind::WrongOutput => "wrong-output",
        }
    }
}

/// How the student's command failed on a program.
#[derive(Clone, Debug)]
pub struct Failure {
    pub kind: Kind,
    /// What went wrong, in one line that could end the sentence "On this program, …".
    pub summary: String,
    /// What two failures with one cause are likely to share, without names and numbers from the
    /// program: an exception and its place, or the code of the machine's fault. It may be empty.
    pub symptom: String,
    /// The exit status of the command if that decided, or else of the program's run.
    pub status: Option<i32>,
    /// What the program printed, or what the command did if that is what is compared.
    pub output: String,
    /// What should have been printed, if that is not the case's own output, as for a stage or XML.
    pub expected_output: Option<String>,
    /// The command's own words.
    pub message: String,
    /// The target code that the command wrote.
    pub code: Option<String>,
    /// The instruction that failed with our explanation, or the pixels that differ.
    pub explanation: Option<String>,
}

impl Failure {
    fn new(kind: Kind, summary: impl Into<String>, symptom: impl Into<String>) -> Failure {
        Failure {
            kind,
            summary: summary.into(),
            symptom: symptom.into(),
            status: None,
            output: String::new(),
            expected_output: None,
            message: String::new(),
            code: None,
            explanation: None,
        }
    }

    fn wrong_output() -> Failure {
        Failure::new(Kind::WrongOutput, "the compiled code prints the wrong output", "")
    }

    fn endless() -> Failure {
        Failure::new(Kind::TimedOut, "the compiled code never ends", "endless code")
    }

    fn explained(self, explanation: impl Into<String>) -> Failure {
        Failure { explanation: Some(explanation.into()), ..self }
    }
}

/// Why judging cannot go on.
#[derive(Debug, thiserror::Error)]
pub enum Halt {
    #[error("{0}")]
    CannotStart(String),
    #[error("the judge was interrupted")]
    Interrupted,
}

impl From<io::Error> for Halt {
    fn from(error: io::Error) -> Halt {
        Halt::CannotStart(format!("cannot use the judge's scratch folder: {error}"))
    }
}

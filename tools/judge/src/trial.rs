//! Trying a student's command on one program, and saying how it failed.

mod call;
mod compiler;
mod complaint;
mod failure;
mod files;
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
pub use failure::{Failure, Kind};
use jvm::Jvm;
pub use shell::quote_word;

/// Tries the student's command on cases.
pub(crate) struct Examiner {
    caller: Caller,
    /// Only for a compiler whose code is Jasmin.
    jvm: Option<Jvm>,
}

/// How one case went: `None` if it passed.
type Outcome = Option<Failure>;

impl Examiner {
    pub fn new(setup: Setup) -> Result<Examiner, Halt> {
        let needs_jvm = setup.role == Role::Compiler && setup.subject.language == Language::Vc;
        let jvm = needs_jvm.then(|| Jvm::start(&setup.stop)).transpose()?;
        Ok(Examiner { caller: Caller::new(setup)?, jvm })
    }

    /// Tries several cases at once if the setup allows it, and answers in their order.
    pub fn try_all(&self, cases: &[&Case]) -> Result<Vec<Outcome>, Halt> {
        let outcomes: Vec<_> = cases.iter().map(|_| OnceLock::new()).collect();
        let next = AtomicUsize::new(0);
        let work = || {
            loop {
                let index = next.fetch_add(1, Ordering::Relaxed);
                let Some(case) = cases.get(index) else { break };
                if outcomes[index].get_or_init(|| self.try_one(case)).is_err() {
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
        outcomes.into_iter().filter_map(OnceLock::into_inner).collect()
    }

    /// How many times the command has been run.
    pub fn calls(&self) -> usize {
        self.caller.calls()
    }

    /// The wall time spent waiting for the command and the JVM.
    pub fn time_waiting(&self) -> Duration {
        self.caller.waiting.total() + self.jvm.as_ref().map_or(Duration::ZERO, Jvm::time_to_start)
    }

    pub fn try_one(&self, case: &Case) -> Result<Outcome, Halt> {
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

impl Setup {
    /// Whether there is a right answer to hold the command to. The parser of the VC course's third
    /// assignment, for one, need not print anything in particular for a program with a syntax error.
    pub(crate) fn decides(&self, case: &Case) -> bool {
        match self.role {
            Role::Stage(assignment) => stage::exercise(assignment, case, self.is_strict).is_some(),
            Role::Compiler | Role::Interpreter => true,
        }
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

pub(crate) fn check_stop(stop: &AtomicBool) -> Result<(), Halt> {
    if stop.load(Ordering::Relaxed) { Err(Halt::Interrupted) } else { Ok(()) }
}

impl From<io::Error> for Halt {
    fn from(error: io::Error) -> Halt {
        Halt::CannotStart(format!("cannot use the judge's scratch folder: {error}"))
    }
}

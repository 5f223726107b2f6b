//! Trying a student's command on one program, and saying how it failed.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use quern_driver::vc::Assignment;

use crate::case::Subject;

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

/// Why judging cannot go on.
#[derive(Debug, thiserror::Error)]
pub enum Halt {
    #[error("{0}")]
    CannotStart(String),
    #[error("the judge was interrupted")]
    Interrupted,
}

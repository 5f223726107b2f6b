//! One run of the student's command in a fresh folder, and what it left behind.

use std::io::{self, Seek, Write};
use std::process::Stdio;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::{fs, path};

use tempfile::TempDir;

use super::complaint::{self, Exception};
use super::files::{new_files, scratch_folder};
use super::process::{self, Finished};
use super::stopwatch::Stopwatch;
use super::{Failure, Halt, Kind, Setup, check_stop, shell};

/// The source's name without its ending. It has to be fit to name a Java class.
pub const NAME: &str = "program";
/// What shells exit with when they cannot find or start a program.
const NOT_STARTED: [i32; 3] = [126, 127, 9009];
const WHERE_CODE_GOES: &str = "The judge looks for code in {out}, in {dir} and on standard output. \
    If your compiler writes to the current folder, start the command with `cd {dir} &&`.";

pub struct Caller {
    pub setup: Setup,
    pub waiting: Stopwatch,
    scratch: TempDir,
    calls: AtomicUsize,
    /// Once the command has started, a status in [`NOT_STARTED`] is taken to be its own.
    has_started: AtomicBool,
}

pub struct Request<'a> {
    pub source: &'a str,
    pub source_ending: &'a str,
    pub out_ending: &'a str,
    pub input: &'a str,
}

pub struct Call {
    /// `None` if the command ran out of time.
    pub status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
    /// The texts of the files that it wrote, with the likeliest to hold its result first.
    pub files: Vec<String>,
}

impl Caller {
    pub fn new(setup: Setup) -> Result<Caller, Halt> {
        Ok(Caller {
            setup,
            waiting: Stopwatch::default(),
            scratch: scratch_folder()?,
            calls: AtomicUsize::new(0),
            has_started: AtomicBool::new(false),
        })
    }

    pub fn calls(&self) -> usize {
        self.calls.load(Ordering::Relaxed)
    }

    pub fn call(&self, request: &Request) -> Result<Call, Halt> {
        let Setup { command, timeout, stop, .. } = &self.setup;
        check_stop(stop)?;
        let folder = tempfile::Builder::new().prefix("case").tempdir_in(&self.scratch)?;
        let dir = path::absolute(folder.path())?;
        let source = dir.join(format!("{NAME}.{}", request.source_ending));
        let out = dir.join(format!("{NAME}.{}", request.out_ending));
        fs::write(&source, request.source)?;

        let [source_text, out_text, dir_text] =
            [&source, &out, &dir].map(|it| it.to_string_lossy());
        let values =
            [("{in}", &*source_text), ("{out}", &out_text), ("{dir}", &dir_text), ("{name}", NAME)];
        let mut shell = shell::command(&shell::substitute(command, &values));
        shell.stdin(self.stdin(request.input)?);
        self.calls.fetch_add(1, Ordering::Relaxed);
        let finished = self.waiting.time(|| process::run(&mut shell, *timeout, stop));
        let Finished { status, stdout, stderr } = finished
            .map_err(|error| Halt::CannotStart(format!("cannot start the shell: {error}")))?;
        check_stop(stop)?;

        // The folder's name differs with each call, and means nothing to the reader.
        let stderr = stderr.replace(&format!("{dir_text}{}", path::MAIN_SEPARATOR), "");
        if !status.is_some_and(|status| NOT_STARTED.contains(&status)) {
            self.has_started.store(true, Ordering::Relaxed);
        } else if !self.has_started.load(Ordering::Relaxed) {
            let message = format!("cannot start `{command}`\n{}", complaint::excerpt(&stderr));
            return Err(Halt::CannotStart(message.trim_end().to_owned()));
        }
        Ok(Call { status, stdout, stderr, files: new_files(&dir, &source, &out) })
    }

    /// A file, unlike a pipe, needs nobody to feed it.
    fn stdin(&self, input: &str) -> io::Result<Stdio> {
        if input.is_empty() {
            return Ok(Stdio::null());
        }
        let mut file = tempfile::tempfile_in(&self.scratch)?;
        file.write_all(input.as_bytes())?;
        file.rewind()?;
        Ok(file.into())
    }
}

impl Call {
    /// Whether its exit status is one of these.
    pub fn exits_with(&self, statuses: &[u8]) -> bool {
        statuses.iter().any(|&status| self.status == Some(status.into()))
    }

    fn exception(&self) -> Option<Exception> {
        let signal = || complaint::signal(self.status?);
        complaint::exception(&self.stderr)
            .or_else(|| complaint::exception(&self.stdout))
            .or_else(signal)
    }

    /// Adds the command's status and words to a failure that they decided.
    pub fn blame(&self, failure: Failure) -> Failure {
        let words = if self.stderr.trim().is_empty() { &self.stdout } else { &self.stderr };
        Failure { status: self.status, message: complaint::excerpt(words), ..failure }
    }

    /// The failure of a command that hung or crashed.
    pub fn breakdown(&self) -> Option<Failure> {
        if self.status.is_none() {
            let summary = "the command does not finish in time";
            return Some(self.blame(Failure::new(Kind::TimedOut, summary, "the command hangs")));
        }
        let Exception { name, place, .. } = self.exception().filter(|it| !it.is_deliberate)?;
        let summary = format!("the command crashes with {name}");
        Some(self.blame(Failure::new(Kind::Crashed, summary, format!("{name} {place}").trim_end())))
    }

    /// The failure of a command that did not take a valid program.
    pub fn refusal(&self) -> Failure {
        self.breakdown().unwrap_or_else(|| {
            let gist = complaint::gist(&self.stderr, &self.stdout);
            self.blame(if self.status == Some(0) && gist.is_none() {
                let summary = "the command writes no code, although the program is valid";
                Failure::new(Kind::Rejected, summary, "").explained(WHERE_CODE_GOES)
            } else {
                let summary = "the command reports an error, although the program is valid";
                Failure::new(Kind::Rejected, summary, gist.unwrap_or_default())
            })
        })
    }

    pub fn acceptance(&self) -> Failure {
        let summary = "the command reports no error, although the program is invalid";
        self.blame(Failure::new(Kind::Accepted, summary, ""))
    }

    /// Checks that the command ended with one of these statuses for an error.
    pub fn expect_error(&self, statuses: &[u8]) -> Option<Failure> {
        if self.exits_with(statuses) {
            return None;
        }
        self.breakdown().or_else(|| {
            let status = self.status?;
            if status == 0 && !complaint::reports_error(&self.stderr) {
                return Some(self.acceptance());
            }
            Some(self.blame(Failure::wrong_status("the command", status, statuses)))
        })
    }
}

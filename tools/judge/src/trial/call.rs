//! One run of the student's command in a fresh folder, and what it left behind.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{self, Path};
use std::process::Stdio;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

use tempfile::TempDir;

use super::complaint::{self, Exception};
use super::process::{self, Finished, MAX_BYTES};
use super::stopwatch::Stopwatch;
use super::{Failure, Halt, Kind, Setup, shell};

/// The source's name without its ending. It has to be fit to name a Java class.
pub const NAME: &str = "program";
/// How many of the files that a command leaves are read.
const MAX_FILES: usize = 8;
/// What shells exit with when they cannot find or start a program.
const NOT_STARTED: [i32; 3] = [126, 127, 9009];
const WHERE_CODE_GOES: &str = "The judge looks for code in {out}, in {dir} and on standard output. \
    If your compiler writes to the current folder, start the command with `cd {dir} &&`.";

pub struct Caller {
    pub setup: Setup,
    pub waiting: Stopwatch,
    scratch: TempDir,
    calls: AtomicUsize,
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
    /// The texts of the new files: first `{out}`, then those with its ending, then the others.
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
        use std::io::{Seek, Write};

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
    pub fn exception(&self) -> Option<Exception> {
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
        if statuses.iter().any(|&status| self.status == Some(status.into())) {
            return None;
        }
        self.breakdown().or_else(|| {
            let status = self.status?;
            if status == 0 && !complaint::reports_error(&self.stderr) {
                return Some(self.acceptance());
            }
            Some(self.blame(wrong_status("the command", status, statuses)))
        })
    }
}

pub fn wrong_status(who: &str, status: i32, statuses: &[u8]) -> Failure {
    let right = statuses.iter().map(u8::to_string).collect::<Vec<_>>().join(" or ");
    let summary = format!("{who} exits with {status} instead of {right}");
    Failure::new(Kind::WrongStatus, summary, format!("exits {status} for {right}"))
}

pub fn check_stop(stop: &AtomicBool) -> Result<(), Halt> {
    if stop.load(Ordering::Relaxed) { Err(Halt::Interrupted) } else { Ok(()) }
}

/// Its name has no dot, since compilers cut a path at one to find its ending.
pub fn scratch_folder() -> io::Result<TempDir> {
    tempfile::Builder::new().prefix("quern_judge_").tempdir()
}

fn new_files(dir: &Path, source: &Path, out: &Path) -> Vec<String> {
    let entries = fs::read_dir(dir).into_iter().flatten().flatten();
    let mut paths: Vec<_> = entries.map(|it| it.path()).filter(|path| path != source).collect();
    paths.sort_by_cached_key(|it| (it != out, it.extension() != out.extension(), it.clone()));
    paths.iter().filter_map(|path| read_capped(path)).take(MAX_FILES).collect()
}

/// Reads the start of a plain file. Opening anything else, such as a named pipe, could block.
pub fn read_capped(path: &Path) -> Option<String> {
    let file = path.is_file().then(|| File::open(path))?.ok()?;
    let mut bytes = Vec::new();
    file.take(MAX_BYTES as u64).read_to_end(&mut bytes).ok()?;
    Some(String::from_utf8_lossy(&bytes).into_owned())
}

//! One program's way through `quern test`.

use std::fs;
use std::io::{self, ErrorKind, Write};
use std::path::Path;
use std::time::Instant;

use quern::{Compiler, Error, read_source};

use super::super::problem::{Problem, contain_panics};
use super::super::search::Found;
use super::Args;
use super::verdict::{self, Verdict};

/// How many bytes a program may print beyond what is expected, before it is stopped.
const SURPLUS: usize = 64 << 10;

pub fn judge(Found { path, problem, .. }: Found, args: &Args) -> Verdict {
    let start = Instant::now();
    let case = problem.map_or_else(|| Case::beside(&path), Err);
    let verdict = case.and_then(|case| contain_panics(|| case.judge(&path, args))).unwrap_or_else(
        |problem| Verdict {
            exit_status: problem.exit_status,
            reason: Some(problem.message),
            ..Verdict::default()
        },
    );
    Verdict { path, elapsed: start.elapsed(), ..verdict }
}

/// What the files beside a program say about it.
struct Case {
    input: Vec<u8>,
    output: Option<Vec<u8>>,
    statuses: Vec<u8>,
    is_base: bool,
    is_only_checked: bool,
}

impl Case {
    fn beside(program: &Path) -> Result<Case, Problem> {
        let read = |ending: &str| {
            let upper =
                Some(program.with_extension(ending.to_uppercase())).filter(|it| it.exists());
            let path = Some(program.with_extension(ending)).filter(|it| it.exists()).or(upper);
            let Some(path) = path else { return Ok(None) };
            fs::read(&path).map(Some).map_err(|error| Problem::unreadable(&path, error))
        };
        let statuses = read("code")?.map_or(Some(vec![0]), |bytes| parse_statuses(&bytes));
        let statuses = statuses.ok_or_else(|| {
            let cause = "expected exit statuses from 0 to 255, such as `13 14`";
            Problem::unreadable(&program.with_extension("code"), cause)
        })?;
        Ok(Case {
            input: read("in")?.unwrap_or_default(),
            output: read("out")?,
            statuses,
            is_base: read("base")?.is_some(),
            is_only_checked: read("check")?.is_some(),
        })
    }

    fn judge(&self, path: &Path, args: &Args) -> Result<Verdict, Problem> {
        let mut compiler = Compiler::new();
        let language =
            if self.is_base { &args.language.without_extensions() } else { &args.language };
        let name = language.load(path, &mut compiler)?;
        let mut printed = Capture {
            bytes: Vec::new(),
            limit: self.output.as_ref().map(|expected| expected.len() + SURPLUS),
        };
        let outcome = compiler.program(&name).and_then(|program| {
            if self.is_only_checked {
                return Ok(());
            }
            let runner = program.runner().input(&self.input[..]).output(&mut printed);
            let max_memory = (args.max_memory as usize).saturating_mul(1 << 20);
            runner.delays(false).timeout(args.timeout).max_memory(max_memory).run()
        });

        let expected = self.output.as_ref().filter(|_| !self.is_only_checked);
        let diff = expected.filter(|&bytes| !is_saved_form(bytes, &printed.bytes));
        let diff = diff.map(|expected| verdict::diff(expected, &printed.bytes));
        let (exit_status, error) = match outcome {
            Ok(()) => (0, None),
            Err(error @ (Error::Rejected(_) | Error::Failed(_))) => {
                (error.exit_status(), Some(error.to_string()))
            }
            Err(Error::Io(error)) if error.kind() == ErrorKind::FileTooLarge => {
                let reason = Some("stopped for printing far more than expected".to_owned());
                return Ok(Verdict { exit_status: AT_A_LIMIT, reason, diff, ..Verdict::default() });
            }
            Err(error) => return Err(error.into()),
        };
        let reason = if self.statuses.contains(&exit_status) {
            diff.as_ref().map(|_| "the output differs".to_owned())
        } else {
            let statuses: Vec<_> = self.statuses.iter().map(u8::to_string).collect();
            Some(format!("exit status {exit_status}, expected {}", statuses.join(" or ")))
        };
        Ok(Verdict { exit_status, reason, diff, error, ..Verdict::default() })
    }
}

/// The exit status of a program that runs out of time or memory.
const AT_A_LIMIT: u8 = 30;

/// Whether `expected` is `printed`, or what an editor makes of it.
fn is_saved_form(expected: &[u8], printed: &[u8]) -> bool {
    let with_line_feeds = |text: String| text.replace("\r\n", "\n").replace('\r', "\n");
    expected == printed
        || read_source(expected).is_ok_and(|text| with_line_feeds(text).as_bytes() == printed)
}

fn parse_statuses(bytes: &[u8]) -> Option<Vec<u8>> {
    let text = read_source(bytes).ok()?;
    let statuses: Vec<u8> =
        text.split_whitespace().map(|word| word.parse().ok()).collect::<Option<_>>()?;
    (!statuses.is_empty()).then_some(statuses)
}

/// Keeps output up to a limit, and then fails. Without a limit it keeps nothing.
struct Capture {
    bytes: Vec<u8>,
    limit: Option<usize>,
}

impl Write for Capture {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let Some(limit) = self.limit else { return Ok(bytes.len()) };
        match limit - self.bytes.len() {
            0 => Err(ErrorKind::FileTooLarge.into()),
            room => self.bytes.write(&bytes[..bytes.len().min(room)]),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

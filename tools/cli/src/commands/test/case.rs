//! One program's way through `quern test`.

use std::io::{self, ErrorKind, Write};
use std::path::Path;
use std::time::Instant;

use clap::Parser;
use quern_driver::{Compiler, Error, Language, MAX_SOURCE_BYTES};

use super::Args;
use super::expectation::{self, Expectation};
use super::verdict::{self, Verdict};
use crate::commands::vypint::{INVALID_ARGUMENTS, MachineArgs};
use crate::display::DrawingArgs;
use crate::files::search::Found;
use crate::options::language::LanguageArgs;
use crate::problem::{Problem, contain_panics};

/// How many bytes a program may print beyond what is expected, before it is stopped.
const SURPLUS: usize = 64 << 10;

/// The exit status of a program that runs out of time or memory.
const AT_A_LIMIT: u8 = 30;

/// What an `.args` file may hold.
#[derive(Parser)]
#[command(name = ".args", no_binary_name = true, args_override_self = true)]
#[command(disable_help_flag = true)]
struct Options {
    #[command(flatten)]
    machine: MachineArgs,
    #[command(flatten)]
    drawing: DrawingArgs,
    #[command(flatten)]
    language: LanguageArgs,
}

/// How a program ended.
struct Ending {
    exit_status: u8,
    error: Option<String>,
    has_run: bool,
    /// Whether the test's limit ended it, which another computer may not repeat.
    is_timed_out: bool,
}

pub fn test(Found { path, problem, .. }: Found, args: &Args) -> Verdict {
    let start = Instant::now();
    let expected = problem.map_or_else(|| Expectation::beside(&path), Err);
    let verdict = expected.and_then(|expected| contain_panics(|| compare(&path, &expected, args)));
    let verdict = verdict.unwrap_or_else(|problem| Verdict {
        exit_status: problem.exit_status,
        reason: Some(problem.message),
        ..Verdict::default()
    });
    Verdict { path, elapsed: start.elapsed(), ..verdict }
}

fn compare(path: &Path, expected: &Expectation, args: &Args) -> Result<Verdict, Problem> {
    let limit = expected.output.as_ref().map(|output| output.len() + SURPLUS);
    let limit = if args.bless { Some(MAX_SOURCE_BYTES) } else { limit };
    let mut printed = Capture { bytes: Vec::new(), limit };
    let ending = run(path, expected, args, &mut printed)?;

    let unmet = expected.unmet_output(&printed.bytes).filter(|_| !expected.is_only_checked);
    let diff = unmet.map(|output| verdict::diff(&output, &printed.bytes));
    let Some(Ending { exit_status, error, has_run, is_timed_out }) = ending else {
        let reason = Some("stopped for printing far more than expected".to_owned());
        return Ok(Verdict { exit_status: AT_A_LIMIT, reason, diff, ..Verdict::default() });
    };
    let is_status_right = expected.statuses.contains(&exit_status);
    let lacks_output = has_run && expected.output.is_none();
    if args.bless && !is_timed_out {
        let records_output = lacks_output || diff.is_some();
        if records_output {
            expectation::record_output(path, &printed.bytes)?;
        }
        if !is_status_right {
            expectation::record_status(path, exit_status)?;
        }
        let is_recorded = records_output || !is_status_right;
        return Ok(Verdict { exit_status, error, is_recorded, ..Verdict::default() });
    }
    let reason = if is_status_right {
        diff.as_ref().map(|_| "the output differs".to_owned())
    } else {
        let statuses: Vec<_> = expected.statuses.iter().map(u8::to_string).collect();
        Some(format!("exit status {exit_status}, expected {}", statuses.join(" or ")))
    };
    let lacks_expectation = lacks_output && exit_status == 0;
    Ok(Verdict { exit_status, reason, diff, error, lacks_expectation, ..Verdict::default() })
}

/// Gives `None` if the program prints more than `printed` takes.
fn run(
    path: &Path,
    expected: &Expectation,
    args: &Args,
    printed: &mut Capture,
) -> Result<Option<Ending>, Problem> {
    let options = match Options::try_parse_from(expected.arguments.split_whitespace()) {
        Ok(options) => options,
        Err(error) => return wrong_options(path, &error, args).map(Some),
    };
    let language = args.language.overridden_by(&options.language);
    let language = if expected.is_base { language.without_extensions() } else { language };
    let (source, language, dialect) = language.read(path)?;
    let mut compiler = Compiler::new();
    let name = source.add_to(&mut compiler, language, dialect.registers(options.machine.regs))?;

    let mut has_run = false;
    let outcome = compiler.program(&name).and_then(|program| {
        if expected.is_only_checked {
            return Ok(());
        }
        has_run = true;
        let runner = program.runner().input(&expected.input[..]).output(printed);
        let max_memory = (args.max_memory as usize).saturating_mul(1 << 20);
        let runner =
            options.drawing.apply_to(runner).stack_words(options.machine.stack).delays(false);
        runner.timeout(args.timeout).max_memory(max_memory).run()
    });
    let is_timed_out =
        matches!(&outcome, Err(Error::Failed(it)) if it.diagnostic().code == "out-of-time");
    let (exit_status, error) = match outcome {
        Ok(()) => (0, None),
        Err(error @ (Error::Rejected(_) | Error::Failed(_))) => {
            (error.exit_status(), Some(error.to_string()))
        }
        Err(Error::Io(error)) if error.kind() == ErrorKind::FileTooLarge => return Ok(None),
        Err(error) => return Err(error.into()),
    };
    Ok(Some(Ending { exit_status, error, has_run, is_timed_out }))
}

/// For VYPcode this is a result like any other, as the course specifies `vypint`'s status for it.
fn wrong_options(path: &Path, error: &clap::Error, args: &Args) -> Result<Ending, Problem> {
    let error = error.to_string();
    let cause = error.lines().next().unwrap_or_default().trim_start_matches("error: ");
    let message = format!("{}: {cause}", path.with_extension("args").display());
    if args.language.language_of(path)? != Language::VypCode {
        return Err(Problem::wrong_use(message));
    }
    let (exit_status, error) = (INVALID_ARGUMENTS, Some(message));
    Ok(Ending { exit_status, error, has_run: false, is_timed_out: false })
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

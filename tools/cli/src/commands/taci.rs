//! `taci`: the interpreter of IPPeCode's XML, as the course specifies it.

use std::fs::File;
use std::io::BufReader;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::Parser;
use quern_driver::{Compiler, Error, Language};

use crate::files::draft;
use crate::files::input::{SourceText, is_dash};
use crate::files::protect::Inputs;
use crate::options::arguments::parse_or_exit;
use crate::options::limits::LimitArgs;
use crate::problem::{Problem, contain_panics};
use crate::terminal::ending::tell_outcome;
use crate::terminal::messages;
use crate::terminal::signals::{self, Run};

/// The course's status for a file that cannot be opened, which serves for wrong use too.
const BAD_INPUT: u8 = 20;
const INTERNAL_ERROR: u8 = 99;

/// Runs an IPPeCode program from its XML
#[derive(Parser)]
#[command(name = "taci", version)]
struct Args {
    /// The XML file
    program: PathBuf,
    /// Print into this file instead of standard output
    output: Option<PathBuf>,
    /// Read from this file instead of standard input
    #[arg(long, value_name = "FILE")]
    input: Option<PathBuf>,
    #[command(flatten)]
    limits: LimitArgs,
}

pub fn main() -> ExitCode {
    signals::install();
    let tell = |problem: Problem| {
        let is_about_a_file =
            matches!(problem.code, "unreadable-file" | "unwritable-file" | "console-failed");
        Problem { exit_status: if is_about_a_file { BAD_INPUT } else { INTERNAL_ERROR }, ..problem }
            .tell()
    };
    ExitCode::from(contain_panics(|| run(&parse_or_exit(BAD_INPUT))).unwrap_or_else(tell))
}

fn run(args: &Args) -> Result<u8, Problem> {
    let mut compiler = Compiler::new();
    let name = SourceText::read(&args.program)?.add_to(
        &mut compiler,
        Language::IppeXml,
        Language::IppeXml.into(),
    )?;
    let status = messages::tell_report(&compiler.check(&name)?);
    if status != 0 {
        return Ok(status);
    }
    let program = compiler.program(&name)?;
    let run = Run::start();
    let mut runner = args.limits.runner(&program, &run);
    if let Some(path) = args.input.as_ref().filter(|path| !is_dash(path)) {
        runner = runner.input(BufReader::new(
            File::open(path).map_err(|error| Problem::unreadable(path, error))?,
        ));
    }
    let Some(path) = args.output.as_ref().filter(|path| !is_dash(path)) else {
        return tell_outcome(runner.run());
    };
    let input = args.input.as_deref().unwrap_or(Path::new("-"));
    Inputs::new([input, &args.program]).allow_writing(path)?;
    // What a program printed before its own error or a signal is kept.
    let outcome = draft::replace(path, |file| match runner.output(file.try_clone()?).run() {
        Err(Error::Io(error)) => Err(error),
        outcome => Ok(outcome),
    });
    tell_outcome(outcome.map_err(|error| Problem::unwritable(path.display(), error))?)
}

//! `vypcomp`: the compiler as the course specifies it.

use std::path::PathBuf;
use std::process::ExitCode;

use clap::Parser;

use crate::files::search::Found;
use crate::jobs::batch::BatchArgs;
use crate::jobs::job::Goal;
use crate::jobs::plan::OutputArgs;
use crate::options::arguments::parse_or_exit;
use crate::options::language::{ExtensionArgs, LanguageArgs};
use crate::problem::{FILE_TROUBLE, Problem, contain_panics};
use crate::terminal::signals;

/// Compiles VYPlanguage to VYPcode
#[derive(Parser)]
#[command(name = "vypcomp", version)]
struct Args {
    /// The source file, or - for standard input
    input: PathBuf,
    /// The file to write, or - for standard output
    #[arg(default_value = "out.vc")]
    output: PathBuf,
    #[command(flatten)]
    extensions: ExtensionArgs,
}

pub fn main() -> ExitCode {
    signals::install();
    // The course has no status for wrong use, and this one is for what is not the program's fault.
    let outcome = contain_panics(|| compile(parse_or_exit(FILE_TROUBLE)));
    ExitCode::from(outcome.unwrap_or_else(|problem| problem.tell()))
}

/// Does what `quern build` does, for one file and never for a folder.
fn compile(Args { input, output, extensions }: Args) -> Result<u8, Problem> {
    if input.is_dir() {
        return Err(Problem::unreadable(&input, "it is a folder"));
    }
    let language = LanguageArgs::from(extensions);
    let file = Found { path: input, relative: PathBuf::new(), problem: None };
    let output = OutputArgs { output: Some(output), ..OutputArgs::default() };
    let jobs = output.plan(vec![file], &[], Goal::TargetCode, &language)?;
    BatchArgs::PLAIN.run_jobs(jobs, &[], &language, "built")
}

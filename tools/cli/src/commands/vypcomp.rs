//! `vypcomp`: the compiler as the course specifies it.

use std::path::PathBuf;
use std::process::ExitCode;

use clap::Parser;

use crate::commands::build::build_one;
use crate::options::arguments::parse_or_exit;
use crate::options::language::ExtensionArgs;
use crate::problem::{FILE_TROUBLE, contain_panics};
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
    let args: Args = parse_or_exit(FILE_TROUBLE);
    let outcome = contain_panics(|| build_one(args.input, args.output, &args.extensions.into()));
    ExitCode::from(outcome.unwrap_or_else(|problem| problem.tell()))
}

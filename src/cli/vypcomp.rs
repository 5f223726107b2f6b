//! `vypcomp`: the compiler as the course specifies it.

use std::path::PathBuf;
use std::process::ExitCode;

use clap::Parser;

use super::build::build_one;
use super::input::ExtensionArgs;
use super::problem::{FILE_TROUBLE, contain_panics};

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
    super::signals::install();
    // The course has no status for wrong use, and this one is for what is not the program's fault.
    let args: Args = super::parse_or_exit(FILE_TROUBLE);
    let outcome = contain_panics(|| build_one(args.input, args.output, &args.extensions.into()));
    ExitCode::from(outcome.unwrap_or_else(|problem| problem.tell()))
}

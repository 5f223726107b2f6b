//! `quern check`: the errors and warnings of any number of files.

use std::path::PathBuf;
use std::time::Instant;

use clap::ValueEnum;
use quern::Compiler;

use super::input::{self, LanguageArgs};
use super::problem::Problem;
use super::{json, output};

#[derive(clap::Args)]
pub struct Args {
    /// Source files, folders to search for them, or - for standard input
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// How to report
    #[arg(long, value_enum, default_value_t = Format::Human)]
    format: Format,
    #[command(flatten)]
    language: LanguageArgs,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    /// Underlined source, on standard error
    Human,
    /// One line for each file, on standard output
    Json,
}

/// Goes on past a bad file. The first one in path order gives the exit status.
pub fn check(args: &Args) -> Result<u8, Problem> {
    let mut first_failure = 0;
    for (path, found) in input::find_files(&args.paths) {
        let start = Instant::now();
        let mut compiler = Compiler::new();
        let outcome = found
            .and_then(|()| args.language.load(&path, &mut compiler))
            .and_then(|name| Ok(compiler.check(&name)?));
        let status = match args.format {
            Format::Human => outcome.as_ref().map_or_else(Problem::tell, output::tell_report),
            Format::Json => {
                let (elapsed, executed) = (start.elapsed(), compiler.take_executed());
                json::print_build(&path.to_string_lossy(), &outcome, elapsed, executed)?
            }
        };
        if first_failure == 0 {
            first_failure = status;
        }
    }
    Ok(first_failure)
}

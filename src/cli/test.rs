//! `quern test`: programs against the expected results that lie beside them.

mod case;
mod verdict;

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::time::Duration;

use super::batch::BatchArgs;
use super::input::LanguageArgs;
use super::job::Format;
use super::output;
use super::problem::Problem;
use super::run::parse_seconds;
use super::search::{Found, find_files};

#[derive(clap::Args)]
pub struct Args {
    /// Programs, or folders to search for them
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    #[command(flatten)]
    batch: BatchArgs,
    /// Stop each program after this long
    #[arg(long, value_name = "SECONDS", value_parser = parse_seconds, default_value = "10")]
    timeout: Duration,
    /// Stop each program when it needs more memory than this
    #[arg(long, value_name = "MIB", default_value_t = 256)]
    #[arg(value_parser = clap::value_parser!(u32).range(1..))]
    max_memory: u32,
    #[command(flatten)]
    language: LanguageArgs,
}

pub fn test(args: &Args) -> Result<u8, Problem> {
    let format = args.batch.format;
    let (mut passed, mut failed) = (0, 0);
    args.batch.in_order(
        find_programs(args),
        |found| case::judge(found, args),
        |verdict| {
            if verdict.passed() {
                passed += 1;
            } else {
                failed += 1;
            }
            output::print(verdict.describe(format).as_bytes())
        },
    )?;
    if format == Format::Human {
        output::print(format!("{passed} passed, {failed} failed\n").as_bytes())?;
    }
    Ok(u8::from(failed > 0))
}

/// Leaves out what a build wrote beside its source, unless it is asked for by name.
fn find_programs(args: &Args) -> Vec<Found> {
    let mut files = find_files(&args.paths, |_| true);
    let target_of = |source: &Path| {
        Some(source.with_extension(args.language.language_of(source).ok()?.target_ending()?))
    };
    let sources = files.iter().filter(|file| file.path.is_file());
    let built: HashSet<PathBuf> = sources.filter_map(|file| target_of(&file.path)).collect();
    files.retain(|file| !built.contains(&file.path) || args.paths.contains(&file.path));
    files
}

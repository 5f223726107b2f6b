//! `quern test`: programs against the expected results that lie beside them.

mod case;
pub mod expectation;
mod verdict;

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::time::Duration;

use crate::files::input::recognise_file;
use crate::files::search::{Found, Search, SearchArgs, passed_over_note};
use crate::jobs::batch::BatchArgs;
use crate::options::format::Format;
use crate::options::language::LanguageArgs;
use crate::options::limits::parse_seconds;
use crate::problem::Problem;
use crate::terminal::stdout;
use expectation::has_companion_ending;

#[derive(clap::Args)]
pub struct Args {
    /// Programs, or folders to search for them
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    #[command(flatten)]
    search: SearchArgs,
    /// Record each program's output and exit status as the expected ones
    #[arg(long)]
    bless: bool,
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
    let Search { found, passed_over } = find_programs(args);
    args.language.warn_if_idle(found.iter().map(|file| &*file.path));
    if args.bless {
        refuse_shared_names(&found)?;
    }
    let (mut passed, mut failed, mut not_compared, mut recorded) = (0, 0, 0, 0);
    args.batch.in_order(
        found,
        |found| case::test(found, args),
        |verdict| {
            *(if verdict.passed() { &mut passed } else { &mut failed }) += 1;
            not_compared += usize::from(verdict.passed() && verdict.lacks_expectation);
            recorded += usize::from(verdict.is_recorded);
            stdout::print(verdict.describe(format).as_bytes())
        },
    )?;
    if format == Format::Human {
        let summary = [
            passed_over_note(&passed_over),
            (recorded > 0).then(|| format!("{recorded} recorded")),
            (not_compared > 0).then(|| {
                format!("{not_compared} not compared, for want of a .out file: --bless records one")
            }),
            Some(format!("{passed} passed, {failed} failed")),
        ];
        let summary: String = summary.into_iter().flatten().map(|line| line + "\n").collect();
        stdout::print(summary.as_bytes())?;
    }
    Ok(u8::from(failed > 0))
}

/// `a.vyp` and `a.vc` have the same `a.out`, which can hold the results of only one.
fn refuse_shared_names(programs: &[Found]) -> Result<(), Problem> {
    let mut by_output = HashMap::new();
    for Found { path, .. } in programs {
        let output = path.with_extension("out");
        if let Some(first) = by_output.insert(output.clone(), path) {
            return Err(Problem::same_output(first.display(), path.display(), &output));
        }
    }
    Ok(())
}

/// Leaves out what belongs to another program, unless it is asked for by name: the target code that
/// a build wrote beside it, and its input and expected results.
fn find_programs(args: &Args) -> Search {
    let mut search = args.search.programs(&args.language).search(&args.paths);
    let paths = || search.found.iter().map(|file| &file.path);
    let target_of = |source: &PathBuf| {
        Some(source.with_extension(args.language.language_of(source).ok()?.target_ending()?))
    };
    let built: HashSet<PathBuf> = paths().filter(|it| it.is_file()).filter_map(target_of).collect();
    // Of the files that share a name, the program has no companion's ending, or reads as code.
    let mut owner_of: HashMap<PathBuf, PathBuf> = HashMap::new();
    let (companions, programs): (Vec<_>, Vec<_>) = paths().partition(|it| has_companion_ending(it));
    let disguised = companions.into_iter().filter(|path| recognise_file(path, path).is_some());
    for owner in programs.into_iter().chain(disguised) {
        owner_of.entry(owner.with_extension("")).or_insert_with(|| owner.clone());
    }
    let belongs_to_another = |path: &Path| {
        let owner = || owner_of.get(&path.with_extension(""));
        built.contains(path) || has_companion_ending(path) && owner().is_some_and(|it| it != path)
    };
    search.found.retain(|file| args.paths.contains(&file.path) || !belongs_to_another(&file.path));
    search.passed_over.retain(|path| !belongs_to_another(path));
    search
}

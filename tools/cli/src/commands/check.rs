//! `quern check`: the errors and warnings of any number of files.

use std::path::PathBuf;

use crate::files::search::{Search, SearchArgs};
use crate::jobs::batch::BatchArgs;
use crate::jobs::job::Goal;
use crate::jobs::plan::OutputArgs;
use crate::options::language::LanguageArgs;
use crate::problem::Problem;

#[derive(clap::Args)]
pub struct Args {
    /// Files, folders to search for them, or - for standard input
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    #[command(flatten)]
    search: SearchArgs,
    #[command(flatten)]
    batch: BatchArgs,
    #[command(flatten)]
    language: LanguageArgs,
}

pub fn check(args: &Args) -> Result<u8, Problem> {
    let Search { found, passed_over } = args.search.programs(&args.language).search(&args.paths);
    let jobs = OutputArgs::default().plan(found, &[], Goal::Check, &args.language)?;
    args.batch.run_jobs(jobs, &passed_over, &args.language, "checked")
}

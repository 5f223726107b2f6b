//! `quern build`: target code, or programs at one stage of the compiler.

use std::path::PathBuf;

use clap::ValueEnum;
use quern_driver::Stage;

use crate::files::search::{Search, SearchArgs};
use crate::jobs::batch::{BatchArgs, Planned};
use crate::jobs::job::Goal;
use crate::jobs::plan::OutputArgs;
use crate::options::format::Format;
use crate::options::language::LanguageArgs;
use crate::problem::Problem;

#[derive(clap::Args)]
pub struct Args {
    /// Source files, folders to search for them, or - for standard input
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    #[command(flatten)]
    search: SearchArgs,
    #[command(flatten)]
    output: OutputArgs,
    /// Show this stage instead of target code, on standard output unless told where else
    #[arg(long, value_enum, value_name = "KIND", conflicts_with = "annotate")]
    emit: Option<Emit>,
    #[command(flatten)]
    batch: BatchArgs,
    #[command(flatten)]
    language: LanguageArgs,
}

#[derive(Clone, Copy, ValueEnum)]
enum Emit {
    /// The words and signs of the text
    Tokens,
    /// The syntax tree
    Ast,
    /// The tree that all source languages share
    Hir,
    /// The fields and the vtable of each class
    Layout,
    /// The optimised control-flow graphs
    Mir,
    /// The code for the virtual machine
    Bytecode,
}

pub fn build(args: &Args) -> Result<u8, Problem> {
    let goal = match args.emit {
        None => args.output.goal(),
        Some(Emit::Tokens) => Goal::Show(Stage::Tokens),
        Some(Emit::Ast) => Goal::Show(Stage::Ast),
        Some(Emit::Hir) => Goal::Show(Stage::Hir),
        Some(Emit::Layout) => Goal::Show(Stage::Layout),
        Some(Emit::Mir) => Goal::Show(Stage::Mir),
        Some(Emit::Bytecode) => Goal::Show(Stage::Bytecode),
    };
    let Search { found, passed_over } = args.search.sources(&args.language).search(&args.paths);
    let mut jobs = args.output.plan(found, &[], goal, &args.language)?;
    if args.batch.format == Format::Json
        && jobs.iter().flatten().any(|job| job.destination.is_none())
    {
        return Err(Problem::standard_output_taken());
    }
    if jobs.iter().any(is_refused) {
        // The command line is probably not what was meant, so nothing at all is written.
        jobs.retain(is_refused);
    }
    args.output.warn_if_idle(jobs.iter().flatten().map(|job| &*job.source), &args.language);
    args.output.make_folders(&jobs)?;
    args.batch.run_jobs(jobs, &passed_over, &args.language, "built")
}

fn is_refused(planned: &Planned) -> bool {
    let problem = planned.as_ref().err().and_then(|outcome| outcome.report.as_ref().err());
    problem.is_some_and(|problem| problem.code == "unwritable-file")
}

//! `quern build`: target code, or programs at one stage of the compiler.

use std::path::PathBuf;

use clap::ValueEnum;
use quern::Stage;

use super::batch::BatchArgs;
use super::input::LanguageArgs;
use super::job::{Format, Goal};
use super::plan::OutputArgs;
use super::problem::Problem;

#[derive(clap::Args)]
pub struct Args {
    /// Source files, folders to search for them, or - for standard input
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    #[command(flatten)]
    output: OutputArgs,
    /// Show this stage instead of target code, on standard output unless told where else
    #[arg(long, value_enum, value_name = "KIND")]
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
        None => Goal::TargetCode,
        Some(Emit::Tokens) => Goal::Show(Stage::Tokens),
        Some(Emit::Ast) => Goal::Show(Stage::Ast),
        Some(Emit::Hir) => Goal::Show(Stage::Hir),
        Some(Emit::Layout) => Goal::Show(Stage::Layout),
        Some(Emit::Mir) => Goal::Show(Stage::Mir),
        Some(Emit::Bytecode) => Goal::Show(Stage::Bytecode),
    };
    let jobs = args.output.plan(&args.paths, goal, &args.language)?;
    if args.batch.format == Format::Json
        && jobs.iter().flatten().any(|job| job.destination.is_none())
    {
        return Err(Problem::standard_output_taken());
    }
    args.batch.run_jobs(jobs, &args.language, "built")
}

/// For the courses' own commands, which take one file and no folder.
pub fn build_one(source: PathBuf, output: PathBuf, language: &LanguageArgs) -> Result<u8, Problem> {
    if source.is_dir() {
        return Err(Problem::unreadable(&source, "it is a folder"));
    }
    let jobs = OutputArgs { output: Some(output), out_dir: None }.plan(
        &[source],
        Goal::TargetCode,
        language,
    )?;
    BatchArgs::PLAIN.run_jobs(jobs, language, "built")
}

//! `quern build`: target code, or a program at one stage of the compiler.

use std::fs;
use std::path::{Path, PathBuf};

use clap::ValueEnum;
use quern::{Compiler, Error, Stage};

use super::input::{LanguageArgs, is_dash};
use super::output;
use super::problem::Problem;

#[derive(clap::Args)]
pub struct Args {
    /// The source file, or - for standard input
    file: PathBuf,
    /// Show this stage instead of target code, on standard output unless -o is given
    #[arg(long, value_enum, value_name = "KIND")]
    emit: Option<Emit>,
    /// Write to this file, or - for standard output, instead of beside the source
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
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
    let stage = args.emit.map(|emit| match emit {
        Emit::Tokens => Stage::Tokens,
        Emit::Ast => Stage::Ast,
        Emit::Hir => Stage::Hir,
        Emit::Layout => Stage::Layout,
        Emit::Mir => Stage::Mir,
        Emit::Bytecode => Stage::Bytecode,
    });
    let beside =
        (stage.is_none() && !is_dash(&args.file)).then(|| args.file.with_extension("vypcode"));
    build_file(&args.file, args.output.as_deref().or(beside.as_deref()), stage, &args.language)
}

/// An early stage of a broken program is still printed, but never replaces a file.
pub fn build_file(
    source: &Path,
    destination: Option<&Path>,
    stage: Option<Stage>,
    language: &LanguageArgs,
) -> Result<u8, Problem> {
    let destination = destination.filter(|path| !is_dash(path));
    if let Some(path) = destination.filter(|path| is_same_file(path, source)) {
        return Err(Problem::unwritable(path.display(), "it is the source file"));
    }
    let mut compiler = Compiler::new();
    let name = language.load(source, &mut compiler)?;
    let status = output::tell_report(&compiler.check(&name)?);
    let built =
        stage.map_or_else(|| compiler.target_code(&name), |stage| compiler.show(&name, stage));
    match (built, destination) {
        (Ok(text), None) => output::print(text.as_bytes())?,
        (Ok(text), Some(path)) if status == 0 => output::write_file(path, text.as_bytes())?,
        (Err(Error::Rejected(report)), _) if status == 0 => {
            return Ok(output::tell_report(&report));
        }
        (Ok(_) | Err(Error::Rejected(_)), _) => {}
        (Err(error), _) => return Err(error.into()),
    }
    Ok(status)
}

fn is_same_file(a: &Path, b: &Path) -> bool {
    matches!((fs::canonicalize(a), fs::canonicalize(b)), (Ok(a), Ok(b)) if a == b)
}
